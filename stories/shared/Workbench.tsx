import { useEffect, useState } from 'react'
import type { ReactNode } from 'react'
import type { TideOptions } from 'tide-machine'
import { TideDevtools } from 'tide-machine/devtools'
import type { TideDevtoolsProps } from 'tide-machine/devtools'
import { createStatelyLink } from './statelyLink'
import type { StatelyLink } from './statelyLink'
import './workbench.css'

type AnyTide = TideDevtoolsProps['tide'] & { stop: () => void }

interface Props<Store> extends Omit<TideDevtoolsProps, 'tide'> {
  /** Makes the story's store, passing these options on to `createTide`. */
  create: (options: Pick<TideOptions, 'inspect'>) => Store
  children: (tide: Store) => ReactNode
}

/** A classic Tide keeps its store in `store`. */
const storeOf = (tide: AnyTide | { store: AnyTide }) => ('store' in tide ? tide.store : tide)

/** Gives a story a store of its own, and the tools to watch it. */
export function Workbench<Store extends AnyTide | { store: AnyTide }>(props: Props<Store>) {
  const { children, initiallyOpen } = props
  // The store lasts as long as the story, so later values of these two are ignored.
  const [{ create, hide }] = useState(props)
  const [bench, setBench] = useState<{ tide: Store; stately: StatelyLink }>()
  const [isBlocked, setBlocked] = useState(false)

  // Not while rendering: React may discard a render, and its store would go on saving.
  useEffect(() => {
    const stately = createStatelyLink(hide)
    const tide = create({ inspect: stately.inspect })
    setBench({ tide, stately })
    return () => {
      stately.close()
      storeOf(tide).stop()
    }
  }, [create, hide])

  if (!bench) return null
  const { tide, stately } = bench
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
      <TideDevtools tide={storeOf(tide)} hide={hide} initiallyOpen={initiallyOpen} />
    </>
  )
}
