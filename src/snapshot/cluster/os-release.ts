import type { ClusterNode } from './node.ts';

interface Release {
  ID?: string;
  VERSION_ID?: string;
}

/** `osImage` is the system's PRETTY_NAME. The groups of a match, joined by dots, are its VERSION_ID. */
const images: [id: string, pattern: RegExp][] = [
  ['ubuntu', /^Ubuntu\b(?: (\d+\.\d+))?/],
  ['cos', /^Container-Optimized OS\b/],
  ['amzn', /^Amazon Linux\b(?: (\d+))?/],
  // From OpenShift 4.19 on, CoreOS has RHEL's ID and version.
  ['rhel', /^Red Hat Enterprise Linux CoreOS (\d\d?\.\d+)\.\d{8}/],
  ['rhcos', /^Red Hat Enterprise Linux CoreOS\b(?: (4)(\d+)\.)?/],
  ['rhel', /^Red Hat Enterprise Linux\b(?: Server)?(?: (\d+\.\d+))?/],
  ['talos', /^Talos\b(?: \((v[^)]+)\))?/],
  ['bottlerocket', /^Bottlerocket\b(?: OS (\d+\.\d+\.\d+))?/],
  ['debian', /^Debian GNU\/Linux\b(?: (\d+))?/],
  ['rocky', /^Rocky Linux\b(?: (\d+\.\d+))?/],
  ['almalinux', /^AlmaLinux\b(?: (\d+\.\d+))?/],
  ['centos', /^CentOS\b(?: (?:Linux|Stream) (\d+))?/],
  ['ol', /^Oracle Linux\b(?: Server (\d+\.\d+))?/],
  ['sles', /^SUSE Linux Enterprise Server\b(?: (\d+)(?:(?: SP|\.)(\d+))?)?/],
  ['flatcar', /^Flatcar Container Linux\b(?: by Kinvolk (\d+\.\d+\.\d+))?/],
  ['azurelinux', /^Microsoft Azure Linux\b(?: (\d+\.\d+))?/],
  ['mariner', /^CBL-Mariner\b/],
];

export function releaseOfImage(osImage: string): Release {
  for (const [ID, pattern] of images) {
    const version = pattern.exec(osImage)?.slice(1).filter(Boolean).join('.');
    if (version !== undefined) return version ? { ID, VERSION_ID: version } : { ID };
  }
  return {};
}

const nfd = 'feature.node.kubernetes.io/';

/** NFD's labels outlive an upgrade until it runs again, so they only add to what the kubelet reports. */
export function releaseOfNode({ labels, info }: ClusterNode): Release {
  const reported = releaseOfImage(info.osImage);
  const ID = labels[`${nfd}system-os_release.ID`];
  const kernel = labels[`${nfd}kernel-version.full`];
  const isStale =
    (reported.ID !== undefined && reported.ID !== ID) ||
    (kernel !== undefined && info.kernelVersion !== '' && bare(kernel) !== bare(info.kernelVersion));
  return isStale ? reported : { ID, VERSION_ID: labels[`${nfd}system-os_release.VERSION_ID`], ...reported };
}

/** A label cannot hold every character of a kernel release, such as the + that ends COS's. */
function bare(kernel: string): string {
  return kernel.replace(/[^a-z\d]/gi, '');
}
