export const BUILD = Symbol.for('tide-machine.flow')

/** A machine that is built for each store. Made by `flow`. */
export interface Flow<Machine> {
  readonly [BUILD]: (tide: never) => Machine
}
