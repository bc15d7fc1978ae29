import type { PlatformPath } from "node:path";

/** The file that the setting `janus.path` names. A bare name stays as it is, for the system to look up on PATH. */
export function expandBinaryPath(
  setting: string,
  { home, folder = home }: { home: string; folder?: string },
  path: PlatformPath,
): string {
  // Windows puts quotes round a path that is copied from its Explorer.
  const expanded = setting
    .replace(/^"(.*)"$/, "$1")
    .replace(/^~(?=[\\/])/, (): string => home)
    .replace(/^\$\{workspaceFolder\}/, (): string => folder);
  return path.basename(expanded) === expanded ? expanded : path.resolve(folder, expanded);
}
