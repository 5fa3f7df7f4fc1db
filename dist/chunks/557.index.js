"use strict";exports.id=557,exports.ids=[557],exports.modules={64489:(function(S,m,i){i.d(m,{DV:function(){return u},SS:function(){return h},p7:function(){return E}});var M=i(38934),l=i(59659),c=/[\\`*~[\]|$]|<(?![=\d]|$)|&\w+;|(?<![a-z\d])_|_(?![a-z\d])/i,a=/[@#]|:\/\/|www\.|\bgh-\d|\b[\da-f]{7,40}\b|(?<!\w):[\w+-]+(?::|$)/i,_=/^(?:[-+=>:<]|\d+[.)]$)/;function E(P){return(0,l.g$)((0,M.TN)(P)).split(" ").map((f,A)=>{if(A===0&&_.test(f))return h(f);if(!c.test(f)&&!a.test(f))return f;const[,C="",B=f,k=""]=/^([("']{0,3})(.+?)([)"'.,]{0,3})$/.exec(f)??[];return C+h(B)+k}).join(" ")}function h(P){const $=(0,M.EN)(P)||'""',f=g($,1),A=/^[ `]|[ `]$/.test($)&&$.trim()?" ":"";return f+A+$+A+f}function u(P){const $=P.map(A=>(0,l.g$)(A.replaceAll("	","    "))).join(`
`),f=g($,3);return`${f}text
${$}
${f}`}function g(P,$){const f=P.match(/`+/g)??[];return"`".repeat(f.reduce((A,C)=>Math.max(A,C.length+1),$))}}),58270:(function(S,m,i){i.d(m,{M:function(){return c},w:function(){return a}});var M=i(66748),l=i(38934);function c(_){const E=(0,M.G)(_),h=E.skipped>0&&E.skipped===_.findings.length;return`${E.failed?"Failed":h?"Nothing checked":"Passed"}: ${a(E)||"no findings"}`}function a({failed:_,warning:E,passed:h,skipped:u}){return[_&&`${_} failed`,E&&(0,l.hS)(E,"warning"),h&&`${h} passed`,u&&`${u} skipped`].filter(Boolean).join(", ")}}),18289:(function(S,m,i){i.d(m,{w:function(){return M}});function M(l,c){const a=new Map;for(const _ of l){const E=c(_),h=a.get(E);h?h.push(_):a.set(E,[_])}return a}}),42332:(function(S,m,i){i.d(m,{l:function(){return g}});var M=i(58270),l=i(66748),c=i(54538),a=i(64489),_=i(38934),E=1e6,h={prose:a.p7,value:a.SS},u=s=>(0,a.p7)((0,_.$Q)(s,300));function g(s,{maxBytes:n=E}={}){const{findings:e}=s,t=[$((0,c.zC)(e,"failed"),"\u274C"),$((0,c.zC)(e,"warning"),"\u26A0\uFE0F"),A(s),C("skipped",(0,c.$z)((0,c.zC)(e,"skipped"),({message:D})=>D),B),C("passed",(0,c.Mr)((0,c.zC)(e,"passed")),k)],o=P(s)+(s.next?`
**Next:** ${s.next}
`:""),d=o+T(t,1/0).text;if(Buffer.byteLength(d)<=n)return d;const{text:r,shown:O}=T(t,n-Buffer.byteLength(o+W(e))),v=o+r+W(e.filter(D=>!O.has(D)));return Buffer.byteLength(v)<=n?v:(0,M.M)(s).slice(0,Math.max(n,0))}function P(s){const{failed:n,warning:e,skipped:t,passed:o}=(0,l.G)(s),d=n?"\u274C":e||t&&!o?"\u26A0\uFE0F":"\u2705",r=s.target?` on ${(0,a.SS)((0,_.$Q)(s.target,100))}`:"",O=`## ${d} ${s.headline??(0,M.M)(s)}

${(0,a.SS)(`aicr ${s.command}`)}${r}`;if(!t)return`${O}
`;const v=(0,c.dM)((0,c.zC)(s.findings,"skipped"),({message:L})=>L),D=v.length===1?`Reason: ${u(v.join(""))}`:"The reasons are listed below.";return`${O} **skipped ${(0,_.hS)(t,"check")}**, so this verdict does not cover ${t===1?"it":"them"}. ${D}
`}function $(s,n){return{open:"",entries:(0,c.Mr)(s).map(t=>{const{name:o,suite:d}=t[0],r=t.length>1?`, ${t.length} findings`:"",O=(0,c.cz)(t,h).map(([D,L])=>`- **${D}:** ${L}`);return{text:`
${[`### ${n} ${u(o)} (${u(d)}${r})`,...(0,c.cr)(t,h),O.join(`
`),f(t)].filter(Boolean).join(`

`)}
`,findings:t}}),close:""}}function f(s){const n=s.find(t=>t.evidence?.length);return n?`<details><summary>${s.length>1?"Evidence from one of them":"Evidence"}</summary>

${(0,a.DV)((0,c.X1)(n,20))}

</details>`:""}function A({facts:s}){return{open:`
### About this run

`,entries:s.map(([e,t])=>({text:`- ${u(e)}: ${(0,a.p7)((0,_.$Q)(t,1e3))}
`,findings:[]})),close:""}}function C(s,n,e){return{open:`
<details><summary>${n.flat().length} ${s}</summary>

`,entries:n.map(t=>({text:`- ${e(t)}
`,findings:t})),close:`
</details>
`}}function B(s){const n=(0,c.$z)(s,({suite:e})=>e).map(e=>`  - ${u(e[0].suite)}: ${(0,_.XT)((0,c.dM)(e,c.Gg),50,t=>(0,a.SS)((0,_.$Q)(t,300)))}`);return[...(0,c.cr)(s,h),...n].join(`
`)}function k(s){const{name:n,suite:e,message:t}=s[0],o=s.length>1?`, ${s.length} findings`:"";return`${(0,a.SS)((0,_.$Q)(n,300))} (${u(e)}${o}): ${u(t)}`}function T(s,n){const e=new Set;let t="",o=n;for(const{open:d,entries:r,close:O}of s){let v="";for(const D of r){if(o-=Buffer.byteLength(v?D.text:d+D.text+O),o<0)break;v+=D.text;for(const L of D.findings)e.add(L)}v&&(t+=d+v+O)}return{text:t,shown:e}}function W(s){return`
**Left out to fit the size limit:** ${(0,M.w)((0,l.G)({findings:s}))||"details"}. The CTRF report has everything.
`}}),54538:(function(S,m,i){i.d(m,{$z:function(){return E},Gg:function(){return B},Mr:function(){return h},WE:function(){return W},X1:function(){return s},cr:function(){return k},cz:function(){return T},dM:function(){return u},pj:function(){return g},zC:function(){return _}});var M=i(18289),l=i(38934),c=i(59659),a=i(52047);function _(n,...e){return e.flatMap(t=>n.filter(o=>o.status===t))}function E(n,e){return[...(0,M.w)(n,e).values()]}function h(n){return E(n,({status:e,rule:t,suite:o,name:d,expected:r,found:O,message:v,remedy:D})=>JSON.stringify([e,t.id,o,d,r,O,O===void 0&&v,D]))}function u(n,e){return[...new Set(n.flatMap(t=>e(t)??[]))]}var g={prose:n=>(0,c.g$)((0,l.TN)(n)),value:n=>n?(0,l.EN)(n):'""'},P=1e3,$=300,f=3,A=5;function C({subject:n,expected:e,message:t,nodes:o}){return n===o?.[0]||n===e||n===t||n===t.replace(/:\d+\b/g,"")?void 0:n}function B({name:n,subject:e}){return e?`${n} (${e})`:n}function k(n,e){const t=u(n,({message:d})=>d),o=t.slice(0,f).map(d=>e.prose((0,l.$Q)(d,P)));return t.length>f?[...o,`And ${t.length-f} more like these.`]:o}function T(n,e){const t=r=>(0,l.XT)(r,A,O=>e.value((0,l.$Q)(O,$))),o=u(n,r=>r.nodes);return[["Expected",t(u(n,({expected:r})=>r))],["Found",t(u(n,({found:r})=>r))],["For",t(u(n,C))],[o.length===1?"Node":"Nodes",t(o)],["Source",t(u(n,({at:r})=>r&&(0,a.Ld)(r)))],["What to do",e.prose((0,l.$Q)(n[0].remedy??"",P))]].filter(([,r])=>r)}function W(n){const e=T(n,g).map(([t,o])=>`${t}: ${o}`);return[...k(n,g),...e].filter(Boolean).join(`
`)}function s({evidence:n=[]},e){const t=n.flatMap(d=>d.split(/\r?\n/)),o=t.slice(-e).map(d=>(0,l.$Q)(d,512));return t.length>e?[`(${t.length-e} earlier lines left out)`,...o]:o}}),70557:(function(S,m,i){i.r(m),i.d(m,{toMarkdown:function(){return M.l}});var M=i(42332),l=i(58270),c=i(54538),a=i(64489),_=i(38934),E=i(59659),h=i(52047),u=i(10213)})};
