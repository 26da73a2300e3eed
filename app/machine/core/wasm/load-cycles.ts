// What a read costs the pipeline beyond its beats. Both compilers read this file: loads.ts and fetch.ts pay these,
// and ../../bus/cost-table.ts reports them.

/** The pipeline stands still while a value is written in, however much other work follows the load. */
export const WRITE_IN_CYCLES: i64 = 2;
/** From the end of a read's beats until the pipeline moves again, and the next access can start (ExtBus). */
export const RESUME_CYCLES: i64 = 3;
/** An instruction that waited for the value then has this far to go, from reading its registers to the bus. */
export const REREAD_CYCLES: i64 = 3;
/** The two instructions after a load are further on, and wait for no more than its beats and this. */
export const NEAR_USE_CYCLES: i64 = 1;
