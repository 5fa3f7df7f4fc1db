"use strict";exports.id=2485,exports.ids=[2485],exports.modules={82298:(function(__unused_webpack___webpack_module__,__webpack_exports__,__webpack_require__){__webpack_require__.d(__webpack_exports__,{MY:function(){return page},TG:function(){return origin},eP:function(){return constraintsSection},p0:function(){return verifyCommand},tp:function(){return table},uW:function(){return section},vf:function(){return shell},wp:function(){return optionalCode},xd:function(){return warningsSection}});var _chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_0__=__webpack_require__(64489),_chunk_J5HSZ5NB_js__WEBPACK_IMPORTED_MODULE_1__=__webpack_require__(20544),_chunk_YYCFM6VE_js__WEBPACK_IMPORTED_MODULE_2__=__webpack_require__(12128);function warningsSection(warnings){return section("Before you deploy",warnings.map(warning=>`- ${(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_0__.p7)(warning)}`).join(`
`))}function constraintsSection({constraints},disclaimer){const rows=constraints.map(({name,value})=>[(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_0__.SS)(name),(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_0__.SS)(value)]);return section("The cluster must have",rows.length?`${table(["Reading","Required"],rows)}

\`aicr validate --recipe recipe.yaml\` checks these. ${disclaimer}`:"")}function origin({criteria,metadata}){const stated=_chunk_YYCFM6VE_js__WEBPACK_IMPORTED_MODULE_2__.a.flatMap(name=>criteria&&criteria[name]!=="any"?`${name} ${(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_0__.SS)(criteria[name])}`:[]),overlays=metadata.appliedOverlays.map(name=>(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_0__.SS)(name)).join(", "),excluded=(metadata.excludedOverlays??[]).map(({name})=>(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_0__.SS)(name)).join(", ");return`This bundle deploys [recipe.yaml](recipe.yaml)${stated.length?`, for ${stated.join(", ")}`:""}.`+(overlays&&` The recipe was made from ${overlays}.`)+(excluded&&` **It lacks the settings of ${excluded}**, whose constraints the snapshot did not meet.`)}function page(title,blocks){return`${[`<!-- ${_chunk_J5HSZ5NB_js__WEBPACK_IMPORTED_MODULE_1__.iv} -->`,`# ${title}`,...blocks].join(`

`)}
`}function section(title,body){return body?[`## ${title}`,body]:[]}function shell(...lines){return["```sh",...lines,"```"].join(`
`)}function optionalCode(text){return text?(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_0__.SS)(text):""}function table(header,rows){return[header,header.map(()=>"---"),...rows].map(cells=>`| ${cells.map(cell=>cell.replaceAll("|","\\|")).join(" | ")} |`).join(`
`)}var verifyCommand='sha256sum -c checksums.txt   # "aicr verify ." also finds added files'}),64489:(function(__unused_webpack___webpack_module__,__webpack_exports__,__webpack_require__){__webpack_require__.d(__webpack_exports__,{DV:function(){return codeBlock},SS:function(){return codeSpan},p7:function(){return markdownText}});var _chunk_S7X5W5DJ_js__WEBPACK_IMPORTED_MODULE_0__=__webpack_require__(38934),_chunk_I4CJKAAQ_js__WEBPACK_IMPORTED_MODULE_1__=__webpack_require__(59659),markup=/[\\`*~[\]|$]|<(?![=\d]|$)|&\w+;|(?<![a-z\d])_|_(?![a-z\d])/i,linked=/[@#]|:\/\/|www\.|\bgh-\d|\b[\da-f]{7,40}\b|(?<!\w):[\w+-]+(?::|$)/i,opensBlock=/^(?:[-+=>:<]|\d+[.)]$)/;function markdownText(text){return(0,_chunk_I4CJKAAQ_js__WEBPACK_IMPORTED_MODULE_1__.g$)((0,_chunk_S7X5W5DJ_js__WEBPACK_IMPORTED_MODULE_0__.TN)(text)).split(" ").map((word,at)=>{if(at===0&&opensBlock.test(word))return codeSpan(word);if(!markup.test(word)&&!linked.test(word))return word;const[,before="",core=word,after=""]=/^([("']{0,3})(.+?)([)"'.,]{0,3})$/.exec(word)??[];return before+codeSpan(core)+after}).join(" ")}function codeSpan(text){const content=(0,_chunk_S7X5W5DJ_js__WEBPACK_IMPORTED_MODULE_0__.EN)(text)||'""',fence=fenceFor(content,1),padding=/^[ `]|[ `]$/.test(content)&&content.trim()?" ":"";return fence+padding+content+padding+fence}function codeBlock(lines){const content=lines.map(line=>(0,_chunk_I4CJKAAQ_js__WEBPACK_IMPORTED_MODULE_1__.g$)(line.replaceAll("	","    "))).join(`
`),fence=fenceFor(content,3);return`${fence}text
${content}
${fence}`}function fenceFor(content,least){const runs=content.match(/`+/g)??[];return"`".repeat(runs.reduce((length,run)=>Math.max(length,run.length+1),least))}}),66977:(function(__unused_webpack___webpack_module__,__webpack_exports__,__webpack_require__){__webpack_require__.d(__webpack_exports__,{F1:function(){return kustomizationUrl},G5:function(){return command},rB:function(){return chartArguments}});function command(...words){return words.map(word=>/^[\w./:=@%+-]+$/.test(word)?word:`'${word.replaceAll("'","'\\''")}'`).join(" ")}function chartArguments({repository,chart,version}){const location=repository.startsWith("oci:")?[`${repository}/${chart}`]:[chart,"--repo",repository];return version?[...location,"--version",version]:location}function kustomizationUrl({repository,path,tag}){return`${repository}${path?`//${path}`:""}${tag?`?ref=${encodeURIComponent(tag)}`:""}`}}),92485:(function(__unused_webpack___webpack_module__,__webpack_exports__,__webpack_require__){__webpack_require__.r(__webpack_exports__),__webpack_require__.d(__webpack_exports__,{helmFiles:function(){return helmFiles}});var _chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__=__webpack_require__(82298),_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__=__webpack_require__(66977),_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_1__=__webpack_require__(64489),_chunk_3SS3UZBD_js__WEBPACK_IMPORTED_MODULE_2__=__webpack_require__(5492),_chunk_2RAOL6F6_js__WEBPACK_IMPORTED_MODULE_3__=__webpack_require__(42651),_chunk_H6Z6DEDF_js__WEBPACK_IMPORTED_MODULE_4__=__webpack_require__(2426),_chunk_J5HSZ5NB_js__WEBPACK_IMPORTED_MODULE_5__=__webpack_require__(20544),_chunk_6EDRLLEC_js__WEBPACK_IMPORTED_MODULE_6__=__webpack_require__(50202),_chunk_TQNTOV7W_js__WEBPACK_IMPORTED_MODULE_7__=__webpack_require__(58187),_chunk_V4J6K6ZJ_js__WEBPACK_IMPORTED_MODULE_8__=__webpack_require__(60598),_chunk_ILUOPZZ7_js__WEBPACK_IMPORTED_MODULE_9__=__webpack_require__(27653),_chunk_Y62IXKHA_js__WEBPACK_IMPORTED_MODULE_10__=__webpack_require__(19749),_chunk_GZZGW7XR_js__WEBPACK_IMPORTED_MODULE_11__=__webpack_require__(49263),_chunk_SHD443VV_js__WEBPACK_IMPORTED_MODULE_12__=__webpack_require__(38375),_chunk_TGLZUSKG_js__WEBPACK_IMPORTED_MODULE_13__=__webpack_require__(60556),_chunk_CYZE5MK7_js__WEBPACK_IMPORTED_MODULE_14__=__webpack_require__(62980),_chunk_6MJN2H3L_js__WEBPACK_IMPORTED_MODULE_15__=__webpack_require__(70837),_chunk_VV3MYPWD_js__WEBPACK_IMPORTED_MODULE_16__=__webpack_require__(39331),_chunk_IS5XPU33_js__WEBPACK_IMPORTED_MODULE_25__=__webpack_require__(20549),_chunk_AB5LQPJE_js__WEBPACK_IMPORTED_MODULE_17__=__webpack_require__(33795),_chunk_GILVKEYX_js__WEBPACK_IMPORTED_MODULE_18__=__webpack_require__(92234),_chunk_7MQKVVDY_js__WEBPACK_IMPORTED_MODULE_19__=__webpack_require__(5686),_chunk_S7X5W5DJ_js__WEBPACK_IMPORTED_MODULE_20__=__webpack_require__(38934),_chunk_I4CJKAAQ_js__WEBPACK_IMPORTED_MODULE_21__=__webpack_require__(59659),_chunk_6NUAAWTX_js__WEBPACK_IMPORTED_MODULE_22__=__webpack_require__(52047),_chunk_MLKGABMK_js__WEBPACK_IMPORTED_MODULE_23__=__webpack_require__(10213);function clusterValues({name,dynamicValues}){const advice=`For one cluster, edit a copy, DIR/${name}.yaml, and deploy with --values-dir DIR.`;return`# ${_chunk_J5HSZ5NB_js__WEBPACK_IMPORTED_MODULE_5__.Jf}. These are defaults.
# ${advice}
${(0,_chunk_GZZGW7XR_js__WEBPACK_IMPORTED_MODULE_11__.f)(dynamicValues)}`}function bundleReadme({recipe,components,warnings}){const rows=components.map(({name,namespace,source,dependencies},index)=>[String(index+1),`[${name}](${name}/README.md)`,(0,_chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__.wp)(source?.type==="Helm"?source.version:source?.tag),(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_1__.SS)(namespace),source?(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_1__.SS)(source.repository):"manifests only",dependencies.join(", ")]);return(0,_chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__.MY)("Deployment bundle",[(0,_chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__.TG)(recipe),...(0,_chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__.xd)(warnings),"## Components, in order",(0,_chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__.tp)(["#","Component","Version","Namespace","Source","Needs"],rows),...(0,_chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__.eP)(recipe,"The scripts do not."),"## Deploy","You need bash, kubectl, Helm 3.13 or later, curl if a component fetches a manifest, and git if one is built with Kustomize.",(0,_chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__.vf)(_chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__.p0,"./deploy.sh --dry-run        # print the commands","./deploy.sh --context NAME   # install or upgrade; an intact release is left alone"),...clusterValuesSection(components.filter(_chunk_3SS3UZBD_js__WEBPACK_IMPORTED_MODULE_2__.o)),"## Remove",(0,_chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__.vf)("./undeploy.sh --context NAME"),"This removes only what `deploy.sh` created. It keeps a namespace that still holds anything else, and says what. `--delete-pvcs` deletes the claims that the bundle used. `--help` lists the options of each script."])}function clusterValuesSection(components){return components.length===0?[]:["## Values for each cluster","Each `cluster-values.yaml` holds defaults for the values that differ between clusters. Editing it would break the checksums, so edit a copy outside the bundle:",(0,_chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__.vf)("mkdir -p ../my-cluster",...components.map(({name})=>`cp ${name}/cluster-values.yaml ../my-cluster/${name}.yaml`),"./deploy.sh --context NAME --values-dir ../my-cluster"),"Give `--values-dir` on every run: without it the defaults return."]}function componentReadme(component){const{name,namespace,source,dependencies,remoteManifests}=component,valuesFiles=["values.yaml",...(0,_chunk_3SS3UZBD_js__WEBPACK_IMPORTED_MODULE_2__.o)(component)?["cluster-values.yaml"]:[]],valuesLinks=valuesFiles.map(file=>`[${file}](${file})`).join(", then "),steps=[...remoteManifests.map(({url,sha256})=>`Fetch and apply ${(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_1__.SS)(url)}, ${sha256?`if its SHA-256 is ${(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_1__.SS)(sha256)}`:"with no check of its content"}.`),...manifestSteps(component,"before"),...source?.type==="Kustomize"?[`Build and apply ${(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_1__.SS)((0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.F1)(source))}.`]:[],...source?.type==="Helm"?[`Install the chart ${(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_1__.SS)(source.chart)} with ${valuesLinks}.`]:[],...manifestSteps(component,"after")],needs=dependencies.map(needed=>`[${needed}](../${needed}/README.md)`).join(", "),byHand=source?.type==="Helm"&&(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("helm","upgrade","--install",name,...(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.rB)(source),"--namespace",namespace);return(0,_chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__.MY)(name,[`Goes into the namespace ${(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_1__.SS)(namespace)}${needs&&`, after ${needs}`}.`,steps.map((step,index)=>`${index+1}. ${step}`).join(`
`)||"With these values it has nothing to apply.",(0,_chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__.vf)("./scripts/install.sh     # install or upgrade","./scripts/uninstall.sh   # remove"),...(0,_chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__.uW)("The chart alone, by hand",byHand?(0,_chunk_4JO6WXQV_js__WEBPACK_IMPORTED_MODULE_0__.vf)(`${byHand} --create-namespace --values ${valuesFiles.join()}`):"")])}function manifestSteps({manifests},stage){return manifests.filter(manifest=>manifest.stage===stage).map(({fileName,objects})=>{const contents=objects.map(({kind,name})=>`${kind} ${(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_1__.SS)(name)}`).join(", ");return`Apply [${(0,_chunk_55SMFZ3O_js__WEBPACK_IMPORTED_MODULE_1__.SS)(fileName)}](manifests/${fileName}): ${contents}.`})}var callFunctions=`# Calling the tools

# Runs a command against the chosen cluster, or prints it in a dry run.
run() {
  case \${context:+$1} in
    kubectl) set -- "$@" "--context=$context" ;;
    helm) set -- "$@" "--kube-context=$context" ;;
  esac
  if $dry_run; then
    printf '%q ' "$@"
    echo
  else
    "$@"
  fi
}

# kubectl get. What is absent, or of a kind that the cluster lacks, is no error; all else is.
# A dry run sees an empty cluster.
lookup() {
  if $dry_run || run kubectl get --ignore-not-found "$@" 2>"$work/lookup"; then return; fi
  local unknown="doesn't have a resource type|no matches for kind|ensure CRDs are installed"
  if [[ -s $work/lookup ]] && ! grep -Evq "$unknown" "$work/lookup"; then return; fi
  cat "$work/lookup" >&2
  return 1
}

# existing_objects NAMESPACE FILE
existing_objects() {
  local found parts part
  found=$(lookup --namespace "$1" --filename "$2" --output name) || return
  if [[ ! -s $work/lookup ]]; then
    echo "$found"
    return
  fi
  # One unknown kind makes kubectl list nothing of a file, so ask for each document by itself.
  parts=$(awk 'NR == 1 || /^---/ { close(part); part = "part-" NR ".yaml"; print part } { print >part }' "$2")
  for part in $parts; do lookup --namespace "$1" --filename "$part" --output name || return; done
}

# split_file FILE: prints "namespace file" for each part, CRDs and Namespaces first. kubectl has no
# option for a default namespace that lets some objects name another.
split_file() {
  if $dry_run; then
    echo "$namespace $1"
    return
  fi
  awk -v home="$namespace" -v file="$1" '
    function flush(  part) {
      part = file "." (early ? 0 : 1) "." place ".yaml"
      if (filled && !seen[part]++) print place, part
      if (filled) printf "---\\n%s", text >part
      text = ""; place = home; early = filled = 0
    }
    BEGIN { place = home }
    /^---/ { flush(); sub(/^--- */, "") }
    { text = text $0 "\\n" }
    /^[ \\r]*(#|$)/ { next }
    { filled = 1 }
    /^kind: *.?(CustomResourceDefinition|Namespace)([^A-Za-z]|$)/ { early = 1 }
    /^[^ ]/ { metadata = /^metadata:/; depth = 0; next }
    metadata && !depth { depth = match($0, /[^ ]/) }
    metadata && index($0, "namespace:") == depth && $2 != "null" && match($2, /[a-z0-9-]+/) {
      place = substr($2, RSTART, RLENGTH)
    }
    END { flush() }' "$1" | LC_ALL=C sort -k 2
}

# expect_strays PATTERN: CRDs and namespaces that the chart creates, and that Helm never deletes.
expect_strays() { strays=$1; }

find_strays() {
  [[ -n $strays ]] || return 0
  lookup customresourcedefinitions,namespaces --output name | { grep -E "$strays" || true; }
}

# releases NAMESPACE [OPTION...]: their names. Helm 4 has no --all, so the states are spelt out.
releases() {
  $dry_run || run helm list --short --deployed --failed --pending --uninstalling --namespace "$@"
}

# has_line TEXT LINE
has_line() { [[ $'\\n'$1$'\\n' == *$'\\n'"$2"$'\\n'* ]]; }

is_system_namespace() { [[ $1 =~ ^(default|kube-system|kube-public|kube-node-lease)$ ]]; }

# Prints "configuration namespace service failure-policy" for each webhook that calls a Service.
webhooks() {
  # shellcheck disable=SC2016 # The variables are the template's.
  lookup validatingwebhookconfigurations,mutatingwebhookconfigurations --output 'go-template=
    {{- range $item := .items}}{{range $hook := .webhooks}}{{with .clientConfig.service -}}
    {{$item.kind}}/{{$item.metadata.name}} {{.namespace}} {{.name}} {{$hook.failurePolicy}}{{"\\n"}}
    {{- end}}{{end}}{{end}}'
}

# stale_webhooks NAMESPACES [POLICY]: configurations that call a Service there which is certainly gone.
stale_webhooks() {
  local all hook home service policy found
  all=$(webhooks) || return
  while read -r hook home service policy; do
    [[ -n $hook && " $1 " == *" $home "* && $policy == "\${2:-$policy}" ]] || continue
    found=$(lookup "service/$service" --namespace "$home" --output name) || return
    [[ -n $found ]] || echo "$hook"
  done <<<"$all" | sort -u
}

# download URL [SHA256]: into remote.yaml.
download() {
  $dry_run || require curl
  retry run curl --fail --silent --show-error --location --globoff --proto '=https' --proto-redir '=https' \\
    --max-time "$timeout" --output remote.yaml --url "$1"
  if $dry_run || [[ -z \${2:-} ]]; then return; fi
  local sum
  sum=$(digest <remote.yaml)
  [[ $sum == "$2" ]] || fail "$1 has the SHA-256 $sum, but the recipe pins $2"
}

digest() { if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -c 1-64; }

# build_kustomization URL: into kustomized.yaml.
build_kustomization() { retry run kubectl kustomize "$1" --output kustomized.yaml; }

# Pauses 5, 20, 45, 80, then 120 seconds. Gives up at once on what time will not mend.
retry() {
  local attempt=0 pause
  local permanent='is immutable|is forbidden: User|Unauthorized|invalid ownership metadata'
  permanent="$permanent|another operation .* is in progress|Apply failed with [0-9]+ conflict"
  permanent="$permanent|is being terminated|x509: |HTTP response to HTTPS|execution error at|specifications of the schema"
  until "$@" 2>"$work/errors"; do
    cat "$work/errors" >&2
    attempt=$((attempt + 1))
    if ((attempt > retries)) || grep -Eq "$permanent" "$work/errors"; then return 1; fi
    pause=$((attempt < 5 ? 5 * attempt * attempt : 120))
    warn "trying again in $pause s ($attempt of $retries)"
    sleep "$pause"
  done
  cat "$work/errors" >&2
}
`,chartFunctions=`# Installing a chart

never_wait() { wait=false; }

# install_chart CHART [OPTION...]. A release that was already there is upgraded, but not marked.
install_chart() {
  local found file host note latest before after status=0
  local values=("$bundle/$component/values.yaml") pinned='^v?[0-9]+\\.[0-9]+\\.[0-9]+([-+][^ ]*)?$'
  for file in "$bundle/$component/cluster-values.yaml" \${values_dir:+"$values_dir/$component.yaml"}; do
    [[ ! -e $file ]] || values+=("$file")
  done
  # Unlike a label, a description does not outlast an upgrade or a rollback by someone else.
  note="aicr $({ echo "$@" && cat "\${values[@]}"; } | digest)"
  newly_installed=false
  found=$(retry releases "$namespace" --filter "^$component\\$")
  before=$(retry find_strays)
  if [[ -z $found ]]; then
    newly_installed=true
    set -- "$@" --labels "$mark=$component"
    [[ -z $before ]] || warn "left from an earlier installation, and perhaps out of date: \${before//$'\\n'/, }"
  else
    latest=$(retry run helm history "$component" --namespace "$namespace" --max 1 --output json)
    refuse_pending "$latest"
    if [[ \${!#} =~ $pinned && $latest == *'"status":"deployed"'*"$note"* ]] && is_intact; then
      say "Release $component is up to date."
      return
    fi
  fi
  set -- "$@" --namespace "$namespace" --timeout "\${timeout}s" --description "$note"
  # Given empty values, Helm would keep those of the last revision.
  set -- "$@" --reset-values
  for file in "\${values[@]}"; do set -- "$@" --values "$file"; done
  for host in $plain_http; do [[ $1 != "oci://$host/"* ]] || set -- "$@" --plain-http; done
  if $wait; then set -- "$@" --wait; fi
  # Helm 4 would otherwise refuse a field that an operator or a person has changed. Helm 3 resets it.
  if ! $dry_run && [[ $(helm version --short) == v[4-9]* ]]; then set -- "$@" --server-side=false; fi
  retry run helm upgrade --install "$component" "$@" || status=$?
  after=$(retry find_strays)
  mark_new "$namespace" "$before" "$after"
  return "$status"
}

# Helm cannot tell an operation that was killed from one that is running, so a person must.
refuse_pending() {
  local mend
  case $1 in
    *'"status":"pending-install"'* | *'"status":"uninstalling"'*) mend=uninstall ;;
    *'"status":"pending-'*) mend=rollback ;;
    *) return 0 ;;
  esac
  fail "an operation on release $component is running or was interrupted. If none is running, run:
  helm $mend $component --namespace $namespace\${context:+ --kube-context $context}"
}

# Whether the release's objects are as Helm left them, and its workloads ready. In doubt, no.
is_intact() {
  local parts home part
  run helm get manifest "$component" --namespace "$namespace" >release.yaml || return
  parts=$(split_file release.yaml) || return
  while read -r home part <&3; do
    [[ -n $part ]] || continue
    KUBECTL_EXTERNAL_DIFF='' run kubectl diff --server-side --force-conflicts --namespace "$home" --filename "$part" \\
      >/dev/null 2>&1 || return
    $wait || continue
    lookup --namespace "$home" --filename "$part" --no-headers --output \\
      custom-columns=:kind,:spec.replicas,:status.readyReplicas,:status.updatedReplicas,:status.desiredNumberScheduled,:status.numberReady |
      awk '/^(Deployment|StatefulSet) / && ($3 + 0 < $2 + 0 || $4 + 0 < $2 + 0) || /^DaemonSet / && $5 != $6 { late = 1 }
        END { exit late }' || return
  done 3<<<"$parts"
}

# restart_after_install TEXT: restarts the DaemonSets with TEXT in their names. A failure only warns.
restart_after_install() {
  $newly_installed || return 0
  local all object
  all=$(lookup daemonsets --namespace "$namespace" --output name) || warn "could not look for $1"
  for object in $all; do
    [[ $object == *"$1"* ]] || continue
    run kubectl rollout restart --namespace "$namespace" "$object" || warn "could not restart $object"
    $wait || continue
    run kubectl rollout status --namespace "$namespace" --timeout 120s "$object" || warn "$object is not ready"
  done
}
`,commonFunctions=`# The functions behind this bundle's scripts. They need bash 3.2 or later.

# Lists of Kubernetes names are split into words, and are never patterns.
set -f

bundle=$(CDPATH='' cd -- "$(dirname -- "\${BASH_SOURCE[0]}")" && pwd)
# Set on whatever these scripts create. They remove nothing that lacks it.
mark=aicr.nvidia.com/created-by
context='' dry_run=false best_effort=false failures='' visited='' component=''
wait=true retries=5 values_dir='' plain_http='' strays=''
keep_namespaces=false delete_pvcs=false remove_finalizers=false

say() { printf '%s\\n' "$*" >&2; }
warn() { say "warning: $*"; }
fail() {
  say "error: $1"
  exit "\${2:-1}"
}

usage() {
  echo "Usage: $0 [options]
  --context NAME       The kubeconfig context. Default: the current one
  --dry-run            Print the commands; contact no cluster
  --best-effort        Go on after a component fails, and fail at the end
  --timeout SECONDS    Limit for each wait. Default: $timeout"
  if [[ $action == install ]]; then
    echo "  --no-wait            Do not wait for charts to become ready
  --retries N          Further attempts after a failure. Default: 5
  --values-dir DIR     Pass DIR/COMPONENT.yaml to each chart, after the bundle's values
  --plain-http HOST    Reach this OCI registry (host or host:port) without TLS. Repeatable"
  else
    echo "  --keep-namespaces    Leave the namespaces
  --delete-pvcs        Delete volume claims too, and with them their data
  --remove-finalizers  Strip finalizers in this bundle's namespaces if they hang"
  fi
}

read_options() {
  while (($#)); do
    [[ $1 != --*=* ]] || set -- "\${1%%=*}" "\${1#*=}" "\${@:2}"
    case $action:$1 in
      *:--context | install:--values-dir | install:--plain-http)
        # An unset variable in a pipeline must not select whichever cluster is current.
        [[ \${2:-} == [!-]* ]] || fail "$1 needs a value" 2
        case $1 in
          --context) context=$2 ;;
          --values-dir) values_dir=$2 ;;
          *) plain_http="$plain_http $2" ;;
        esac
        shift
        ;;
      *:--timeout | install:--retries)
        [[ \${2:-} =~ ^[0-9]{1,6}$ ]] || fail "$1 needs a whole number" 2
        if [[ $1 == --timeout ]]; then timeout=$((10#$2)); else retries=$((10#$2)); fi
        shift
        ;;
      *:--dry-run) dry_run=true ;;
      *:--best-effort) best_effort=true ;;
      install:--no-wait) wait=false ;;
      uninstall:--keep-namespaces) keep_namespaces=true ;;
      uninstall:--delete-pvcs) delete_pvcs=true ;;
      uninstall:--remove-finalizers) remove_finalizers=true ;;
      *:-h | *:--help)
        usage
        exit 0
        ;;
      *) fail "unknown option $1. See --help." 2 ;;
    esac
    shift
  done
}

# start install|uninstall [OPTION...]
start() {
  action=$1 timeout=600
  [[ $action == install ]] || timeout=120
  shift
  options=("$@")
  read_options "$@"
  $dry_run || require kubectl helm
  # Fixed now, so that Helm and kubectl agree, whoever switches contexts meanwhile.
  if ! $dry_run && [[ -z $context ]]; then context=$(kubectl config current-context 2>/dev/null || true); fi
  [[ -z $context ]] || options+=("--context=$context")
  if [[ -n $values_dir ]]; then
    [[ $values_dir == /* ]] || values_dir=$PWD/$values_dir
    [[ -d $values_dir ]] || fail "--values-dir: $values_dir is not a folder" 2
    options+=("--values-dir=$values_dir")
  fi

  # Work in an empty folder, or Helm would take a component's folder for a local chart.
  local path paths='' IFS=:
  for path in \${KUBECONFIG:-}; do
    [[ -z $path || $path == /* ]] || path=$PWD/$path
    paths=\${paths:+$paths:}$path
  done
  [[ -z $paths ]] || export KUBECONFIG=$paths
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  cd "$work" || exit
  bundle=$(without_commas "$bundle" .bundle)
  values_dir=$(without_commas "$values_dir" .values)
}

# without_commas FOLDER LINK: helm and kubectl read a file option as a comma-separated list.
without_commas() {
  if [[ $1 == *[,\\"]* ]]; then ln -s "$1" "$2" && echo "$work/$2"; else echo "$1"; fi
}

require() {
  local tool
  for tool; do command -v "$tool" >/dev/null || fail "$tool is not installed"; done
}

use_component() { component=$1 namespace=$2; }

run_component() {
  say "==> $1"
  visited="$visited $1"
  "$BASH" "$bundle/$1/scripts/$action.sh" \${options[@]+"\${options[@]}"} && return
  $best_effort || fail "could not $action $1. Mend the cause and run this again."
  failures="$failures $1"
}

finish() {
  [[ -z $failures ]] || fail "could not $action:$failures"
  if $dry_run; then say 'Dry run: nothing was changed.'; else say 'Done.'; fi
}
`,installFunctions=`# Installing

# check_cluster NAMESPACE...: finds leftovers that would make the installation hang.
check_cluster() {
  if $dry_run; then return; fi
  say "Deploying to \${context:-the default cluster}"
  local name found
  for name; do
    found=$(lookup "namespace/$name" --output 'jsonpath={.status.phase}')
    [[ $found != Terminating ]] || fail "namespace $name is being deleted. Wait until it is gone."
  done
  found=$(stale_webhooks "$*" Fail)
  [[ -z $found ]] || fail "these webhooks call a Service that is gone, and can block new pods. Delete them:
$found"
  report_api_services
}

# check_values_dir COMPONENT...: a misspelt file must not pass unnoticed.
check_values_dir() {
  [[ -n $values_dir ]] || return 0
  local file
  while read -r file; do
    [[ -z $file || " $* " == *" \${file%.yaml} "* ]] || fail "--values-dir: $file is not COMPONENT.yaml for any of: $*" 2
  done <<<"$(find "$values_dir/" -maxdepth 1 -name '*.y*ml' | sed 's|.*/||')"
}

report_api_services() {
  local all name available
  all=$(lookup apiservices --output \\
    'jsonpath={range .items[*]}{.metadata.name} {.status.conditions[?(@.type=="Available")].status}{"\\n"}{end}')
  while read -r name available; do
    [[ $available != False ]] || warn "APIService $name is unavailable, which blocks deleting namespaces"
  done <<<"$all"
}

create_namespace() {
  if is_system_namespace "$namespace"; then return; fi
  local found
  found=$(retry lookup "namespace/$namespace" --output name)
  [[ -z $found ]] || return 0
  retry run kubectl create namespace "$namespace"
  retry run kubectl label --overwrite "namespace/$namespace" "$mark=$component"
}

# mark_new NAMESPACE BEFORE AFTER
mark_new() {
  local object
  for object in $3; do
    has_line "$2" "$object" ||
      retry run kubectl label --overwrite --namespace "$1" "$object" "$mark=$component" >/dev/null
  done
}

# apply_file NAMESPACE FILE [OPTION...]: marks the objects that are new, and waits for its CRDs.
apply_file() {
  local home=$1 file=$2 before after object status=0
  shift 2
  before=$(retry existing_objects "$home" "$file")
  retry run kubectl apply --server-side --field-manager aicr --namespace "$home" --filename "$file" "$@" ||
    status=$?
  after=$(retry existing_objects "$home" "$file")
  mark_new "$home" "$before" "$after"
  for object in $after; do
    [[ $object != customresourcedefinition.* ]] ||
      retry run kubectl wait --for condition=Established --timeout "\${timeout}s" "$object" >/dev/null
  done
  return "$status"
}

# apply_manifest NAMESPACE FILE
apply_manifest() { apply_file "$1" "$bundle/$component/manifests/$2" --force-conflicts; }

# apply_parts FILE [OPTION...]: for a third party's file. Waits for its Deployments.
apply_parts() {
  local parts home part all object
  parts=$(split_file "$1")
  [[ -n $parts ]] || fail "the source of $component holds no objects"
  while read -r home part <&3; do apply_file "$home" "$part" "\${@:2}"; done 3<<<"$parts"
  $wait || return 0
  while read -r home part <&3; do
    all=$(retry existing_objects "$home" "$part")
    for object in $all; do
      [[ $object != deployment.apps/* ]] ||
        retry run kubectl rollout status --namespace "$home" --timeout "\${timeout}s" "$object"
    done
  done 3<<<"$parts"
}

# apply_remote URL [SHA256]. Conflicts are not forced: the cluster may have its own, newer copy.
apply_remote() {
  download "$@"
  apply_parts remote.yaml
}

apply_kustomization() {
  build_kustomization "$1"
  apply_parts kustomized.yaml --force-conflicts
}
`,namespaceFunctions=`# Removing namespaces

# survey_namespaces NAMESPACE...: notes the claims that pods use, while the pods are still there.
survey_namespaces() {
  local name
  namespaces=$* mounted=''
  export AICR_MORE_NAMESPACES=$work/namespaces
  : >"$AICR_MORE_NAMESPACES"
  for name; do
    is_system_namespace "$name" || mounted+=$'\\n'$(lookup pods --namespace "$name" --output \\
      "jsonpath={range .items[*].spec.volumes[*].persistentVolumeClaim}$name/{.claimName}{\\"\\\\n\\"}{end}")
  done
}

# unowned NAMESPACE KINDS: the objects that are nobody's children, no chart's hooks, and not on their way out.
unowned() {
  $dry_run || run kubectl get "$2" --namespace "$1" --output 'go-template=
    {{- range .items}}{{if not (or .metadata.ownerReferences .metadata.deletionTimestamp
      (and .metadata.annotations (index .metadata.annotations "helm.sh/hook"))) -}}
    {{.kind}}/{{.metadata.name}}{{"\\n"}}
    {{- end}}{{end}}'
}

tenants() { releases "$1" && unowned "$1" deployments,statefulsets,daemonsets,cronjobs,jobs,pods; }

# What deleting a namespace would destroy, of any kind, less what Kubernetes keeps there by itself.
# Nothing tells a Secret that an operator left from one that a person made, so both count.
belongings() {
  if $dry_run; then return; fi
  local kinds all
  kinds=$(run kubectl api-resources --namespaced --verbs list,delete --output name) || return
  kinds=$(grep -Ev '^(endpoints|events|(events[.]events|endpointslices[.]discovery|leases[.]coordination)[.]k8s[.]io)$' <<<"$kinds")
  all=$(unowned "$1" "\${kinds//$'\\n'/,}") || return
  grep -Fvx -e ServiceAccount/default -e ConfigMap/kube-root-ca.crt <<<"$all" || true
}

# With no tenant left, a claim that was in use was in use by this bundle. The mark remembers that.
# Claims go only now: they cannot be deleted while a pod uses them.
remove_claims() {
  local all object
  all=$(lookup persistentvolumeclaims --namespace "$1" --output name)
  for object in $all; do
    if has_line "$mounted" "$1/\${object#*/}"; then
      run kubectl label --overwrite --namespace "$1" "$object" "$mark=\${visited##* }" >/dev/null
    fi
    delete_object "$1" "$object"
  done
}

# With no tenant left nothing will answer them, and they can block pods even if the namespace stays.
remove_stale_webhooks() {
  local all hook
  all=$(stale_webhooks "$1")
  for hook in $all; do remove "$1" "$hook"; done
}

remove_namespaces() {
  local name found hook home deleted=''
  for name in $({ tr ' ' '\\n' <<<"$namespaces" && cat "$AICR_MORE_NAMESPACES"; } | awk '!seen[$0]++'); do
    if is_system_namespace "$name" || ! is_ours "$name" "namespace/$name"; then continue; fi
    found=$(tenants "$name")
    if [[ -z $found ]]; then
      $keep_namespaces || remove_stale_webhooks "$name"
      remove_claims "$name"
      found=$(lookup persistentvolumeclaims --namespace "$name" --output name)
    fi
    if [[ -z $found ]] && ! $keep_namespaces && ! found=$(belongings "$name"); then
      warn "keeping namespace $name: could not list all that it holds."
      failures="$failures namespace/$name"
    elif [[ -n $found ]]; then
      say "Keeping namespace $name: it still holds \${found//$'\\n'/, }."
    elif ! $keep_namespaces; then
      if $dry_run; then echo "# Only if nothing else is left in $name:"; fi
      # A webhook whose Service is going can refuse the very requests that empty the namespace.
      found=$(webhooks)
      while read -r hook home _; do
        [[ $home != "$name" ]] || remove "$name" "$hook"
      done <<<"$found"
      run kubectl delete --ignore-not-found --wait=false "namespace/$name"
      deleted="$deleted $name"
    fi
  done
  if $dry_run; then return; fi
  for name in $deleted; do await_namespace "$name"; done
  found=$(stale_webhooks "$namespaces $deleted")
  [[ -z $found ]] || warn "these webhooks call a Service that is gone: \${found//$'\\n'/, }"
  report_api_services
}

is_gone() {
  local found
  run kubectl wait --for delete --timeout "\${timeout}s" "namespace/$1" >/dev/null 2>&1 && return
  found=$(lookup "namespace/$1" --output name) && [[ -z $found ]]
}

await_namespace() {
  if is_gone "$1"; then return; fi
  if $remove_finalizers; then
    strip_finalizers "$1"
    if is_gone "$1"; then return; fi
  fi
  warn "namespace $1 is still terminating. kubectl describe namespace $1 says why; see also --remove-finalizers."
  failures="$failures namespace/$1"
}

strip_finalizers() {
  local kinds kind all object
  # One unavailable API fails this command, though it lists the others.
  kinds=$(run kubectl api-resources --namespaced --verbs list,patch --output name) || warn 'some kinds are unknown'
  for kind in $kinds; do
    all=$(lookup "$kind" --namespace "$1" --output 'jsonpath={.items[?(@.metadata.finalizers)].metadata.name}')
    for object in $all; do
      run kubectl patch --namespace "$1" "$kind/$object" --type merge --patch '{"metadata":{"finalizers":null}}' ||
        warn "could not patch $kind/$object"
    done
  done
}
`,uninstallFunctions=`# Uninstalling

# is_ours NAMESPACE OBJECT: whether this component, or for undeploy.sh any, created it.
# Ends the script if it cannot tell.
is_ours() {
  if $dry_run; then
    echo "# Only if this bundle created $2:"
    return
  fi
  local found
  found=$(lookup --namespace "$1" "$2" --output "jsonpath={.metadata.name} {.metadata.labels.\${mark//./\\\\.}}") ||
    fail "could not read $2"
  [[ $found != *' '?* || " \${component:-$visited} " != *" \${found#* } "* ]] || return 0
  [[ -z $found ]] || say "Keeping $2: this bundle did not create it."
  return 1
}

# remove NAMESPACE OBJECT, unless data would go with it.
remove() {
  local users
  case $2 in
    namespace/*)
      # undeploy.sh deals with it at the end.
      echo "\${2#*/}" >>"\${AICR_MORE_NAMESPACES:-/dev/null}"
      return
      ;;
    persistentvolume/* | persistentvolumeclaim/*)
      if ! $delete_pvcs; then
        say "Keeping $2: --delete-pvcs deletes it."
        return
      fi
      ;;
    customresourcedefinition*/* | CustomResourceDefinition/*)
      users=$(lookup "\${2#*/}" --all-namespaces --output name)
      if [[ -n $users ]]; then
        say "Keeping $2: objects of that kind remain."
        return
      fi
      ;;
  esac
  run kubectl delete --ignore-not-found --timeout "\${timeout}s" --namespace "$1" "$2"
}

# delete_object NAMESPACE OBJECT
delete_object() { if is_ours "$1" "$2"; then remove "$1" "$2"; fi; }

# Deletes what a file holds, last object first.
delete_contents() {
  if $dry_run; then echo "# Delete the objects of $1 that this bundle created."; fi
  local parts home part all object reversed=''
  parts=$(split_file "$1")
  while read -r home part; do
    [[ -n $part ]] || continue
    all=$(existing_objects "$home" "$part")
    for object in $all; do reversed="$home/$object $reversed"; done
  done <<<"$parts"
  for object in $reversed; do delete_object "\${object%%/*}" "\${object#*/}"; done
}

delete_strays() {
  local all object
  all=$(find_strays)
  for object in $all; do delete_object "$namespace" "$object"; done
}

# delete_remote URL [SHA256]
delete_remote() {
  download "$@"
  delete_contents remote.yaml
}

delete_kustomization() {
  build_kustomization "$1"
  delete_contents kustomized.yaml
}

# Removes the release, and the CRDs and webhooks that would outlive it.
uninstall_chart() {
  local found stale_before object
  found=$(releases "$namespace" --filter "^$component\\$" --selector "$mark=$component")
  if $dry_run; then
    echo "# Only if this bundle installed $component:"
  elif [[ -z $found ]]; then
    say "No release $component that this bundle installed is in $namespace."
    return
  fi
  stale_before=$(stale_webhooks "$namespace")
  # After an interrupted installation, a hook can wait for something that never started.
  run helm uninstall "$component" --namespace "$namespace" --wait --timeout "\${timeout}s" ||
    run helm uninstall "$component" --namespace "$namespace" --wait --timeout "\${timeout}s" --no-hooks

  # Operators register webhooks that Helm does not know. Those that this broke were the release's.
  found=$(stale_webhooks "$namespace")
  for object in $found; do has_line "$stale_before" "$object" || remove "$namespace" "$object"; done
  remove_leftovers
}

remove_leftovers() {
  local all object owner annotation='.metadata.annotations.meta\\.helm\\.sh/release'
  all=$(lookup validatingwebhookconfigurations,mutatingwebhookconfigurations,customresourcedefinitions --output \\
    "jsonpath={range .items[*]}{.kind}/{.metadata.name} {$annotation-namespace}/{$annotation-name}{\\"\\\\n\\"}{end}")
  while read -r object owner; do
    [[ $owner != "$namespace/$component" ]] || remove "$namespace" "$object"
  done <<<"$all"
}
`,quirks={"kai-scheduler":{beforeChart:["# Its custom resources settle later, and waiting for them times out.","never_wait"],strays:"[.]kai[.]scheduler$|^namespace/kai-resource-reservation$"},"kubeflow-trainer":{strays:"[.]trainer[.]kubeflow[.]org$"},"nvidia-dra-driver-gpu":{afterChart:["# After a reinstall the kubelet can miss the plugin's new socket.","restart_after_install kubelet-plugin"]}};function libraryScript(){return[`# shellcheck shell=bash
# ${_chunk_J5HSZ5NB_js__WEBPACK_IMPORTED_MODULE_5__.iv}
`+commonFunctions,callFunctions,installFunctions,chartFunctions,uninstallFunctions,namespaceFunctions].join(`
`)}function deployScript({components}){return script("Installs or upgrades every component, in order.","lib.sh",['start install "$@"',(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("check_values_dir",...components.filter(isChart).map(({name})=>name)),(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("check_cluster",...new Set(components.map(({namespace})=>namespace))),"",...components.map(({name})=>(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("run_component",name)),"finish"])}function undeployScript({components}){const reversed=components.toReversed(),namespaces=reversed.flatMap(({namespace,manifests})=>[namespace,...manifests.flatMap(({objects})=>objects.filter(isNamespace).map(({name})=>name))]);return script("Removes what deploy.sh created, in reverse order.","lib.sh",['start uninstall "$@"',(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("survey_namespaces",...new Set(namespaces)),"",...reversed.map(({name})=>(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("run_component",name)),"","remove_namespaces","finish"])}function installScript(component){const{name,namespace,source,remoteManifests}=component,{beforeChart=[],afterChart=[],strays}=(0,_chunk_IS5XPU33_js__WEBPACK_IMPORTED_MODULE_25__.XJ)(quirks,name)??{},apply=stage=>manifestsAt(component,stage).map(each=>(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("apply_manifest",each.namespace,each.fileName));return script(`Installs or upgrades ${name}.`,"../../lib.sh",['start install "$@"',(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("use_component",name,namespace),"","create_namespace",...remoteManifests.map(({url,sha256})=>(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("apply_remote",url,...sha256?[sha256]:[])),...apply("before"),...source?.type==="Helm"?[...beforeChart,...strays?[(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("expect_strays",strays)]:[],(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("install_chart",...(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.rB)(source)),...afterChart]:[],...source?.type==="Kustomize"?[(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("apply_kustomization",(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.F1)(source))]:[],...apply("after")])}function uninstallScript(component){const{name,namespace,source,remoteManifests}=component,{strays}=(0,_chunk_IS5XPU33_js__WEBPACK_IMPORTED_MODULE_25__.XJ)(quirks,name)??{},remove=stage=>manifestsAt(component,stage).flatMap(({namespace:namespace2,objects})=>objects.filter(object=>!isNamespace(object)).map(object=>(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("delete_object",namespace2,referenceTo(object)))).reverse();return script(`Removes ${name}, but not its namespace.`,"../../lib.sh",['start uninstall "$@"',(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("use_component",name,namespace),"",...remove("after"),...source?.type==="Helm"?["uninstall_chart",...strays?[(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("expect_strays",strays),"delete_strays"]:[]]:[],...source?.type==="Kustomize"?[(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("delete_kustomization",(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.F1)(source))]:[],...remove("before"),...remoteManifests.toReversed().map(({url,sha256})=>(0,_chunk_WOESS7NB_js__WEBPACK_IMPORTED_MODULE_24__.G5)("delete_remote",url,...sha256?[sha256]:[]))])}function script(purpose,library,lines){return`#!/usr/bin/env bash
# ${_chunk_J5HSZ5NB_js__WEBPACK_IMPORTED_MODULE_5__.iv}
# ${purpose} Run it with --help for the options.
set -euo pipefail
# shellcheck source=/dev/null
source "$(dirname -- "\${BASH_SOURCE[0]}")/${library}"

${lines.join(`
`).trimEnd()}
`}function manifestsAt({manifests},stage){return manifests.filter(manifest=>manifest.stage===stage)}function isChart({source}){return source?.type==="Helm"}function isNamespace({group,kind}){return!group&&kind==="Namespace"}function referenceTo({group,kind,name}){return`${kind.toLowerCase()}${group&&`.${group}`}/${name}`}function helmFiles(plan){return[(0,_chunk_J5HSZ5NB_js__WEBPACK_IMPORTED_MODULE_5__.Ex)("README.md",bundleReadme(plan)),(0,_chunk_J5HSZ5NB_js__WEBPACK_IMPORTED_MODULE_5__.Ex)("lib.sh",libraryScript()),{path:"deploy.sh",content:deployScript(plan),executable:!0},{path:"undeploy.sh",content:undeployScript(plan),executable:!0},...plan.components.flatMap(componentFiles)]}function componentFiles(component){const{name,values,manifests}=component;return[(0,_chunk_J5HSZ5NB_js__WEBPACK_IMPORTED_MODULE_5__.Ex)(`${name}/README.md`,componentReadme(component)),(0,_chunk_J5HSZ5NB_js__WEBPACK_IMPORTED_MODULE_5__.Ex)(`${name}/values.yaml`,`# ${_chunk_J5HSZ5NB_js__WEBPACK_IMPORTED_MODULE_5__.iv}
${(0,_chunk_GZZGW7XR_js__WEBPACK_IMPORTED_MODULE_11__.f)(values)}`),...(0,_chunk_3SS3UZBD_js__WEBPACK_IMPORTED_MODULE_2__.o)(component)?[(0,_chunk_J5HSZ5NB_js__WEBPACK_IMPORTED_MODULE_5__.Ex)(`${name}/cluster-values.yaml`,clusterValues(component))]:[],...manifests.map(({fileName,content})=>(0,_chunk_J5HSZ5NB_js__WEBPACK_IMPORTED_MODULE_5__.Ex)(`${name}/manifests/${fileName}`,content)),{path:`${name}/scripts/install.sh`,content:installScript(component),executable:!0},{path:`${name}/scripts/uninstall.sh`,content:uninstallScript(component),executable:!0}]}})};
