// All that an add-on may know of a store's inside: it sees through `Seam` and its read-only views,
// and acts through these functions. They are no members of it, so that an app bundles only those
// that its add-ons use.

export * from './actors'
export * from './calls'
export * from './flows'
export * from './imports'
export * from './modules'
export * from './past'
export * from './queries'
export * from './steps'
export { seamOf } from './store'
export type { AnyTide, Seam } from './store'
export type * from './views'
