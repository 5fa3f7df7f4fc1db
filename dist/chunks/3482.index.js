"use strict";exports.id=3482,exports.ids=[3482],exports.modules={83482:(function(__unused_webpack___webpack_module__,__webpack_exports__,__webpack_require__){__webpack_require__.r(__webpack_exports__),__webpack_require__.d(__webpack_exports__,{completionScripts:function(){return completionScripts}});var _chunk_MLKGABMK_js__WEBPACK_IMPORTED_MODULE_0__=__webpack_require__(10213),bash=`_aicr() {
  local line kind words
  # COMP_WORDS is also split at = and :. The _ keeps an empty last word.
  read -a words <<<"\${COMP_LINE:0:COMP_POINT}_"
  words[-1]=\${words[-1]%_}
  local kept=\${words[-1]%"$2"}
  COMPREPLY=()
  {
    read -r kind
    while IFS=$'\\t' read -r line _; do COMPREPLY+=("\${line#"$kept"}"); done
  } < <("\${1/#\\~/$HOME}" __complete "\${words[@]:1}" 2>/dev/null)
  case $kind in
    files) compopt -o default ;;
    folders) compopt -o dirnames ;;
  esac
  return 0
}
complete -F _aicr aicr
`,zsh=`#compdef aicr
_aicr() {
  local -a lines found
  lines=("\${(@f)$(\${~words[1]} __complete "\${(@Q)words[2,CURRENT-1]}" "\${(Q)PREFIX}" 2>/dev/null)}")
  found=("\${(@)\${(@)lines[2,-1]//:/\\\\:}/$'\\t'/:}")
  (( $#found )) && _describe aicr found
  compset -P 1 '--*='
  case $lines[1] in
    files) _files ;;
    folders) _files -/ ;;
  esac
  (( compstate[nmatches] ))
}
if [[ $funcstack[1] == _aicr ]]; then _aicr "$@"; else compdef _aicr aicr; fi
`,fish=`function __aicr_complete
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    set -l lines ($words[1] __complete $words[2..] "$current" 2>/dev/null)
    string join \\n -- $lines[2..]
    set -l flag (string match -r -- '^--[^=]+=' "$current")
    set -l path (string replace -r -- '^--[^=]+=' '' "$current")
    switch "$lines[1]"
        case files
            printf '%s\\n' "$flag"(__fish_complete_path "$path")
        case folders
            printf '%s\\n' "$flag"(__fish_complete_directories "$path")
    end
end
complete --command aicr --no-files --arguments '(__aicr_complete)'
`,completionScripts={bash,zsh,fish}})};
