"use strict";exports.id=2485,exports.ids=[2485],exports.modules={82298:(function(T,A,n){n.d(A,{MY:function(){return i},TG:function(){return k},eP:function(){return p},p0:function(){return u},tp:function(){return h},uW:function(){return D},vf:function(){return O},wp:function(){return b},xd:function(){return d}});var o=n(64489),s=n(20544),$=n(12128);function d(a){return D("Before you deploy",a.map(c=>`- ${(0,o.p7)(c)}`).join(`
`))}function p({constraints:a},c){const E=a.map(({name:g,value:P})=>[(0,o.SS)(g),(0,o.SS)(P)]);return D("The cluster must have",E.length?`${h(["Reading","Required"],E)}

\`aicr validate --recipe recipe.yaml\` checks these. ${c}`:"")}function k({criteria:a,metadata:c}){const E=$.a.flatMap(M=>a&&a[M]!=="any"?`${M} ${(0,o.SS)(a[M])}`:[]),g=c.appliedOverlays.map(M=>(0,o.SS)(M)).join(", "),P=(c.excludedOverlays??[]).map(({name:M})=>(0,o.SS)(M)).join(", ");return`This bundle deploys [recipe.yaml](recipe.yaml)${E.length?`, for ${E.join(", ")}`:""}.`+(g&&` The recipe was made from ${g}.`)+(P&&` **It lacks the settings of ${P}**, whose constraints the snapshot did not meet.`)}function i(a,c){return`${[`<!-- ${s.iv} -->`,`# ${a}`,...c].join(`

`)}
`}function D(a,c){return c?[`## ${a}`,c]:[]}function O(...a){return["```sh",...a,"```"].join(`
`)}function b(a){return a?(0,o.SS)(a):""}function h(a,c){return[a,a.map(()=>"---"),...c].map(E=>`| ${E.map(g=>g.replaceAll("|","\\|")).join(" | ")} |`).join(`
`)}var u='sha256sum -c checksums.txt   # "aicr verify ." also finds added files'}),64489:(function(T,A,n){n.d(A,{DV:function(){return D},SS:function(){return i},p7:function(){return k}});var o=n(38934),s=n(59659),$=/[\\`*~[\]|$]|<(?![=\d]|$)|&\w+;|(?<![a-z\d])_|_(?![a-z\d])/i,d=/[@#]|:\/\/|www\.|\bgh-\d|\b[\da-f]{7,40}\b|(?<!\w):[\w+-]+(?::|$)/i,p=/^(?:[-+=>:<]|\d+[.)]$)/;function k(b){return(0,s.g$)((0,o.TN)(b)).split(" ").map((u,a)=>{if(a===0&&p.test(u))return i(u);if(!$.test(u)&&!d.test(u))return u;const[,c="",E=u,g=""]=/^([("']{0,3})(.+?)([)"'.,]{0,3})$/.exec(u)??[];return c+i(E)+g}).join(" ")}function i(b){const h=(0,o.EN)(b)||'""',u=O(h,1),a=/^[ `]|[ `]$/.test(h)&&h.trim()?" ":"";return u+a+h+a+u}function D(b){const h=b.map(a=>(0,s.g$)(a.replaceAll("	","    "))).join(`
`),u=O(h,3);return`${u}text
${h}
${u}`}function O(b,h){const u=b.match(/`+/g)??[];return"`".repeat(u.reduce((a,c)=>Math.max(a,c.length+1),h))}}),66977:(function(T,A,n){n.d(A,{F1:function(){return $},G5:function(){return o},rB:function(){return s}});function o(...d){return d.map(p=>/^[\w./:=@%+-]+$/.test(p)?p:`'${p.replaceAll("'","'\\''")}'`).join(" ")}function s({repository:d,chart:p,version:k}){const i=d.startsWith("oci:")?[`${d}/${p}`]:[p,"--repo",d];return k?[...i,"--version",k]:i}function $({repository:d,path:p,tag:k}){return`${d}${p?`//${p}`:""}${k?`?ref=${encodeURIComponent(k)}`:""}`}}),92485:(function(T,A,n){n.r(A),n.d(A,{helmFiles:function(){return ae}});var o=n(82298),s=n(66977),$=n(64489),d=n(5492),p=n(42651),k=n(2426),i=n(20544),D=n(50202),O=n(58187),b=n(60598),h=n(27653),u=n(19749),a=n(49263),c=n(38375),E=n(60556),g=n(62980),P=n(70837),M=n(39331),I=n(20549),oe=n(33795),re=n(92234),le=n(5686),ie=n(38934),ue=n(59659),ce=n(52047),me=n(10213);function B({name:e,dynamicValues:t}){const r=`For one cluster, edit a copy, DIR/${e}.yaml, and deploy with --values-dir DIR.`;return`# ${i.Jf}. These are defaults.
# ${r}
${(0,a.f)(t)}`}function W({recipe:e,components:t,warnings:r}){const l=t.map(({name:f,namespace:_,source:m,dependencies:w},y)=>[String(y+1),`[${f}](${f}/README.md)`,(0,o.wp)(m?.type==="Helm"?m.version:m?.tag),(0,$.SS)(_),m?(0,$.SS)(m.repository):"manifests only",w.join(", ")]);return(0,o.MY)("Deployment bundle",[(0,o.TG)(e),...(0,o.xd)(r),"## Components, in order",(0,o.tp)(["#","Component","Version","Namespace","Source","Needs"],l),...(0,o.eP)(e,"The scripts do not."),"## Deploy","You need bash, kubectl, Helm 3.13 or later, curl if a component fetches a manifest, and git if one is built with Kustomize.",(0,o.vf)(o.p0,"./deploy.sh --dry-run        # print the commands","./deploy.sh --context NAME   # install or upgrade; an intact release is left alone"),...U(t.filter(d.o)),"## Remove",(0,o.vf)("./undeploy.sh --context NAME"),"This removes only what `deploy.sh` created. It keeps a namespace that still holds anything else, and says what. `--delete-pvcs` deletes the claims that the bundle used. `--help` lists the options of each script."])}function U(e){return e.length===0?[]:["## Values for each cluster","Each `cluster-values.yaml` holds defaults for the values that differ between clusters. Editing it would break the checksums, so edit a copy outside the bundle:",(0,o.vf)("mkdir -p ../my-cluster",...e.map(({name:t})=>`cp ${t}/cluster-values.yaml ../my-cluster/${t}.yaml`),"./deploy.sh --context NAME --values-dir ../my-cluster"),"Give `--values-dir` on every run: without it the defaults return."]}function z(e){const{name:t,namespace:r,source:l,dependencies:f,remoteManifests:_}=e,m=["values.yaml",...(0,d.o)(e)?["cluster-values.yaml"]:[]],w=m.map(j=>`[${j}](${j})`).join(", then "),y=[..._.map(({url:j,sha256:R})=>`Fetch and apply ${(0,$.SS)(j)}, ${R?`if its SHA-256 is ${(0,$.SS)(R)}`:"with no check of its content"}.`),...x(e,"before"),...l?.type==="Kustomize"?[`Build and apply ${(0,$.SS)((0,s.F1)(l))}.`]:[],...l?.type==="Helm"?[`Install the chart ${(0,$.SS)(l.chart)} with ${w}.`]:[],...x(e,"after")],S=f.map(j=>`[${j}](../${j}/README.md)`).join(", "),v=l?.type==="Helm"&&(0,s.G5)("helm","upgrade","--install",t,...(0,s.rB)(l),"--namespace",r);return(0,o.MY)(t,[`Goes into the namespace ${(0,$.SS)(r)}${S&&`, after ${S}`}.`,y.map((j,R)=>`${R+1}. ${j}`).join(`
`)||"With these values it has nothing to apply.",(0,o.vf)("./scripts/install.sh     # install or upgrade","./scripts/uninstall.sh   # remove"),...(0,o.uW)("The chart alone, by hand",v?(0,o.vf)(`${v} --create-namespace --values ${m.join()}`):"")])}function x({manifests:e},t){return e.filter(r=>r.stage===t).map(({fileName:r,objects:l})=>{const f=l.map(({kind:_,name:m})=>`${_} ${(0,$.SS)(m)}`).join(", ");return`Apply [${(0,$.SS)(r)}](manifests/${r}): ${f}.`})}var F=`# Calling the tools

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
`,H=`# Installing a chart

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
`,G=`# The functions behind this bundle's scripts. They need bash 3.2 or later.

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
`,J=`# Installing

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
`,V=`# Removing namespaces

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
`,X=`# Uninstalling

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
`,L={"kai-scheduler":{beforeChart:["# Its custom resources settle later, and waiting for them times out.","never_wait"],strays:"[.]kai[.]scheduler$|^namespace/kai-resource-reservation$"},"kubeflow-trainer":{strays:"[.]trainer[.]kubeflow[.]org$"},"nvidia-dra-driver-gpu":{afterChart:["# After a reinstall the kubelet can miss the plugin's new socket.","restart_after_install kubelet-plugin"]}};function Z(){return[`# shellcheck shell=bash
# ${i.iv}
`+G,F,J,H,X,V].join(`
`)}function Y({components:e}){return C("Installs or upgrades every component, in order.","lib.sh",['start install "$@"',(0,s.G5)("check_values_dir",...e.filter(te).map(({name:t})=>t)),(0,s.G5)("check_cluster",...new Set(e.map(({namespace:t})=>t))),"",...e.map(({name:t})=>(0,s.G5)("run_component",t)),"finish"])}function Q({components:e}){const t=e.toReversed(),r=t.flatMap(({namespace:l,manifests:f})=>[l,...f.flatMap(({objects:_})=>_.filter(K).map(({name:m})=>m))]);return C("Removes what deploy.sh created, in reverse order.","lib.sh",['start uninstall "$@"',(0,s.G5)("survey_namespaces",...new Set(r)),"",...t.map(({name:l})=>(0,s.G5)("run_component",l)),"","remove_namespaces","finish"])}function q(e){const{name:t,namespace:r,source:l,remoteManifests:f}=e,{beforeChart:_=[],afterChart:m=[],strays:w}=(0,I.XJ)(L,t)??{},y=S=>N(e,S).map(v=>(0,s.G5)("apply_manifest",v.namespace,v.fileName));return C(`Installs or upgrades ${t}.`,"../../lib.sh",['start install "$@"',(0,s.G5)("use_component",t,r),"","create_namespace",...f.map(({url:S,sha256:v})=>(0,s.G5)("apply_remote",S,...v?[v]:[])),...y("before"),...l?.type==="Helm"?[..._,...w?[(0,s.G5)("expect_strays",w)]:[],(0,s.G5)("install_chart",...(0,s.rB)(l)),...m]:[],...l?.type==="Kustomize"?[(0,s.G5)("apply_kustomization",(0,s.F1)(l))]:[],...y("after")])}function ee(e){const{name:t,namespace:r,source:l,remoteManifests:f}=e,{strays:_}=(0,I.XJ)(L,t)??{},m=w=>N(e,w).flatMap(({namespace:y,objects:S})=>S.filter(v=>!K(v)).map(v=>(0,s.G5)("delete_object",y,ne(v)))).reverse();return C(`Removes ${t}, but not its namespace.`,"../../lib.sh",['start uninstall "$@"',(0,s.G5)("use_component",t,r),"",...m("after"),...l?.type==="Helm"?["uninstall_chart",..._?[(0,s.G5)("expect_strays",_),"delete_strays"]:[]]:[],...l?.type==="Kustomize"?[(0,s.G5)("delete_kustomization",(0,s.F1)(l))]:[],...m("before"),...f.toReversed().map(({url:w,sha256:y})=>(0,s.G5)("delete_remote",w,...y?[y]:[]))])}function C(e,t,r){return`#!/usr/bin/env bash
# ${i.iv}
# ${e} Run it with --help for the options.
set -euo pipefail
# shellcheck source=/dev/null
source "$(dirname -- "\${BASH_SOURCE[0]}")/${t}"

${r.join(`
`).trimEnd()}
`}function N({manifests:e},t){return e.filter(r=>r.stage===t)}function te({source:e}){return e?.type==="Helm"}function K({group:e,kind:t}){return!e&&t==="Namespace"}function ne({group:e,kind:t,name:r}){return`${t.toLowerCase()}${e&&`.${e}`}/${r}`}function ae(e){return[(0,i.Ex)("README.md",W(e)),(0,i.Ex)("lib.sh",Z()),{path:"deploy.sh",content:Y(e),executable:!0},{path:"undeploy.sh",content:Q(e),executable:!0},...e.components.flatMap(se)]}function se(e){const{name:t,values:r,manifests:l}=e;return[(0,i.Ex)(`${t}/README.md`,z(e)),(0,i.Ex)(`${t}/values.yaml`,`# ${i.iv}
${(0,a.f)(r)}`),...(0,d.o)(e)?[(0,i.Ex)(`${t}/cluster-values.yaml`,B(e))]:[],...l.map(({fileName:f,content:_})=>(0,i.Ex)(`${t}/manifests/${f}`,_)),{path:`${t}/scripts/install.sh`,content:q(e),executable:!0},{path:`${t}/scripts/uninstall.sh`,content:ee(e),executable:!0}]}})};
