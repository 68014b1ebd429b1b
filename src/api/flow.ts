export const BUILD = Symbol.for('tide-machine.flow')

/** A machine that is built for each store. Made by `flow`. */
export interface Flow<Machine> {
  readonly [BUILD]: (tide: never) => Machine
}

declare const KEY: unique symbol

/** A flow with one instance for each key. Made by `flow` with the option `key`. */
export interface KeyedFlow<Machine, FlowKey> extends Flow<Machine> {
  /** Only a type: the store reads the type of the keys here. */
  readonly [KEY]: FlowKey
}
