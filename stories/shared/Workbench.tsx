import { useEffect, useState } from 'react'
import type { ReactNode } from 'react'
import type { TideOptions } from 'tide-machine'
import { createStatelyLink } from './statelyLink'
import './workbench.css'

interface Props<Store> {
  /** Makes the story's store, passing these options on to `createTide`. */
  create: (options: Pick<TideOptions, 'inspect'>) => Store
  children: (tide: Store) => ReactNode
}

/** Gives a story a store of its own, and the tools to watch it. */
export function Workbench<Store>({ create, children }: Props<Store>) {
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
    </>
  )
}
