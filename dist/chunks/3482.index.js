"use strict";exports.id=3482,exports.ids=[3482],exports.modules={83482:(function(o,s,e){e.r(s),e.d(s,{completionScripts:function(){return c}});var t=e(10213),r=`_aicr() {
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
`,i=`#compdef aicr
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
`,n=`function __aicr_complete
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
`,c={bash:r,zsh:i,fish:n}})};
