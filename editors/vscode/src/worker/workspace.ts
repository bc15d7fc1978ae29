// Which files are searched for symbols. The binary's rules are the same.

export function isJanusFile(name: string): boolean {
  return /.\.(janus|ja|jan)$/.test(name);
}

export function isSkippedFolder(name: string): boolean {
  return name.startsWith(".") || name === "node_modules" || name === "target";
}
