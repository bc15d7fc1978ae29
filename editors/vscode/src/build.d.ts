/** Set by scripts/package.mjs. It tells the universal package from one that has lost its binary. */
declare const PACKAGE_HAS_BINARY: boolean;
