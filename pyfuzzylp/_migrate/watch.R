# Runs a user's script with FuzzyLP's functions watched. It changes this R for good,
# so it belongs in a process of its own. Needs bridge.R.

calls <- list()
inside <- FALSE

rebind <- function(name, value, where) {
  unlockBinding(name, where)
  assign(name, value, where)
  lockBinding(name, where)
}

# The script's own name for a value. Inside a function, that is the global variable holding it.
variable_name <- function(expression, value) {
  own <- if (is.name(expression)) as.character(expression) else ""
  holds <- function(name) {
    !bindingIsActive(name, globalenv()) && identical(get(name, globalenv()), value)
  }
  if (!nzchar(own) || (exists(own, globalenv(), inherits = FALSE) && holds(own))) return(own)
  c(Filter(holds, ls(globalenv())), own)[[1]]
}

source_line <- function() {
  for (call in rev(sys.calls())) {
    reference <- attr(call, "srcref")
    if (!is.null(reference)) {
      return(paste0(basename(attr(reference, "srcfile")$filename), ":", reference[[1]]))
    }
  }
  ""
}

observe <- function(name, original, frame) {
  formal <- setdiff(names(formals(original)), "...")
  given <- Filter(function(one) !eval(call("missing", as.name(one)), frame), formal)
  written <- lapply(given, function(one) eval(call("substitute", as.name(one)), frame))
  # Arguments are evaluated first: one of them may itself be a call that the script makes.
  values <- lapply(stats::setNames(nm = given), get, envir = frame)
  extras <- if ("..." %in% names(formals(original))) eval(quote(list(...)), frame)
  run <- function() do.call(original, c(values, extras), quote = TRUE)
  if (inside) return(run())

  record <- list(
    name = name,
    place = source_line(),
    arguments = lapply(values, describe),
    variables = as.character(Map(variable_name, written, values)),
    extras = lapply(unname(extras), describe),
    extra_names = as.character(names(extras))
  )
  ranks <- double()
  if (!is.null(values$FUN)) {
    ranking <- match.fun(values$FUN)
    # FuzzyLP's own use of the ranking is noted, so the ranking is not run a second time.
    values$FUN <- function(...) {
      rank <- ranking(...)
      ranks <<- c(ranks, corners_of(..1), isS4(..1), as.double(rank)[1])
      rank
    }
  }
  keep <- function(answer) {
    calls[[length(calls) + 1]] <<- c(record, list(ranks = ranks, answer = answer))
  }
  inside <<- TRUE
  on.exit(inside <<- FALSE)
  finished <- FALSE
  on.exit(if (!finished) keep(failure), add = TRUE)
  failure <- list(interrupted = TRUE)
  result <- withCallingHandlers(run(), error = function(error) failure <<- describe_error(error))
  finished <- TRUE
  keep(describe_answer(result))
  result
}

watch <- function(name) {
  original <- getExportedValue("FuzzyLP", name)
  watcher <- function() NULL
  formals(watcher) <- formals(original)
  body(watcher) <- bquote(observe(.(name), original, environment()))
  environment(watcher) <- environment()
  rebind(name, watcher, asNamespace("FuzzyLP"))
  if ("package:FuzzyLP" %in% search()) rebind(name, watcher, as.environment("package:FuzzyLP"))
}

run_script <- function(path, encoding, functions) {
  for (name in functions) watch(name)
  leave <- function(save = "default", status = 0, ...) invokeRestart("leave_script", status)
  rebind("quit", leave, baseenv())
  rebind("q", leave, baseenv())
  options(keep.source = TRUE)
  # In the C locale, source() would stop reading at the first letter outside ASCII.
  if (Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")) Sys.setlocale("LC_CTYPE", "C.UTF-8")
  failure <- withRestarts(
    tryCatch({
      source(path, encoding = encoding, print.eval = TRUE)
      ""
    }, error = function(error) paste("Error:", conditionMessage(error))),
    leave_script = function(status) if (status != 0) paste("it quit with status", status) else ""
  )
  list(calls = calls, failure = enc2utf8(failure))
}
