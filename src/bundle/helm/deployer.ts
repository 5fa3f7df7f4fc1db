import { toYaml } from '../../documents/serialize.ts';
import { generatedNotice, textFile, type BundleFile } from '../files.ts';
import { hasDynamicValues, type Plan, type PlannedComponent } from '../plan.ts';
import { clusterValues } from './cluster-values.ts';
import { bundleReadme, componentReadme } from './readme.ts';
import { deployScript, installScript, libraryScript, undeployScript, uninstallScript } from './scripts.ts';

/** A folder for each component, and scripts that install them with helm and kubectl. */
export function helmFiles(plan: Plan): BundleFile[] {
  return [
    textFile('README.md', bundleReadme(plan)),
    textFile('lib.sh', libraryScript()),
    { path: 'deploy.sh', content: deployScript(plan), executable: true },
    { path: 'undeploy.sh', content: undeployScript(plan), executable: true },
    ...plan.components.flatMap(componentFiles),
  ];
}

function componentFiles(component: PlannedComponent): BundleFile[] {
  const { name, values, manifests } = component;
  return [
    textFile(`${name}/README.md`, componentReadme(component)),
    textFile(`${name}/values.yaml`, `# ${generatedNotice}\n${toYaml(values)}`),
    ...(hasDynamicValues(component)
      ? [textFile(`${name}/cluster-values.yaml`, clusterValues(component))]
      : []),
    ...manifests.map(({ fileName, content }) => textFile(`${name}/manifests/${fileName}`, content)),
    { path: `${name}/scripts/install.sh`, content: installScript(component), executable: true },
    { path: `${name}/scripts/uninstall.sh`, content: uninstallScript(component), executable: true },
  ];
}
