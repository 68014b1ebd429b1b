import { useEffect, useState } from 'react'
import type { ReactNode } from 'react'
import type { TideOptions } from 'tide-machine'
import { TideDevtools } from 'tide-machine/devtools'
import type { TideDevtoolsProps } from 'tide-machine/devtools'
import { createStatelyLink } from './statelyLink'
import './workbench.css'

type AnyTide = TideDevtoolsProps['tide']

interface Props<Store> {
  /** Makes the story's store, passing these options on to `createTide`. */
  create: (options: Pick<TideOptions, 'inspect'>) => Store
  children: (tide: Store) => ReactNode
}

/** A classic Tide keeps its store in `store`. */
const storeOf = (tide: AnyTide | { store: AnyTide }) => ('store' in tide ? tide.store : tide)

/** Gives a story a store of its own, and the tools to watch it. */
export function Workbench<Store extends AnyTide | { store: AnyTide }>({
  create,
  children,
}: Props<Store>) {
  const [{ tide, stately }] = useState(() => {
    const stately = createStatelyLink()
    return { tide: create({ inspect: stately.inspect }), stately }
  })
  const [isBlocked, setBlocked] = useState(false)
  useEffect(() => stately.close, [stately])

  return (
    <>
      {children(tide)}
      <div className="workbench">
        {isBlocked && <span role="alert">Allow pop-ups for this page, then try again.</span>}
        <button
          type="button"
          className="button"
          title="Opens stately.ai in a new tab and shows it this story's state"
          onClick={() => setBlocked(!stately.open())}
        >
          Open in Stately
        </button>
      </div>
      <TideDevtools tide={storeOf(tide)} />
    </>
  )
}
