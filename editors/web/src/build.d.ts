// What scripts/build.mjs fills in.

/** The files of the project's folder `examples`. */
declare const EXAMPLES: { name: string; text: string }[];
/** The bundled worker/worker.ts. */
declare const WORKER_SOURCE: string;
/** The module's address, relative to the page. It changes with the module, so that no cache mixes versions. */
declare const MODULE_ADDRESS: string;
