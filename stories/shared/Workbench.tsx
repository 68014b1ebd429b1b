import { useState } from 'react'
import type { ReactNode } from 'react'
import type { TideOptions } from 'tide-machine'

interface Props<Store> {
  /** Makes the story's store, passing these options on to `createTide`. */
  create: (options: Pick<TideOptions, 'inspect'>) => Store
  children: (tide: Store) => ReactNode
}

/** Gives a story a store of its own. */
export function Workbench<Store>({ create, children }: Props<Store>) {
  const [tide] = useState(() => create({}))
  return children(tide)
}
