import type { KeyboardEvent, ReactElement, ReactNode } from 'react'
import { ActorsTab } from './actors/ActorsTab'
import { CallsTab } from './calls/CallsTab'
import { PastBar, useTravel } from './calls/travel'
import { QueriesTab } from './queries/QueriesTab'
import { useRefresh } from './session'
import type { Session } from './session'
import { StateTab } from './values/StateTab'
import { Logo } from './widgets/Icon'
import { TabPanel } from './widgets/TabPanel'

const TABS = ['Actors', 'Calls', 'State', 'Queries'] as const

export type Tab = (typeof TABS)[number]

interface Props {
  session: Session
  tab: Tab
  onTab: (tab: Tab) => void
  takesFocus: boolean
  /** The buttons at the end of the header. */
  children: ReactNode
}

export function Panel({ session, tab, onTab, takesFocus, children }: Props): ReactElement {
  const { seam } = session
  useRefresh(seam)
  const travel = useTravel(session)
  const running = seam.calls.unfinished.size

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const at = TABS.indexOf(tab)
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key]
    if (to === undefined) return
    event.preventDefault()
    const index = (to + TABS.length) % TABS.length
    onTab(TABS[index]!)
    event.currentTarget.querySelectorAll('button')[index]!.focus()
  }

  return (
    <>
      <header className="header">
        <span className="brand">
          <Logo /> <span>Tide</span>
        </span>
        <div role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
          {TABS.map((name) => (
            <button
              key={name}
              type="button"
              role="tab"
              aria-selected={name === tab}
              tabIndex={name === tab ? 0 : -1}
              autoFocus={takesFocus && name === tab}
              onClick={() => onTab(name)}
            >
              {name}
            </button>
          ))}
        </div>
        <span className="spacer" />
        {seam.stopped && <span className="badge">stopped</span>}
        {running > 0 && <span className="badge busy">{running} unfinished</span>}
        {children}
      </header>
      {seam.state.past && <PastBar travel={travel} />}
      <div className="views">
        {TABS.map((name) => (
          <TabPanel key={name} name={name} isShown={name === tab}>
            {name === 'Actors' && <ActorsTab session={session} />}
            {name === 'Calls' && <CallsTab session={session} travel={travel} />}
            {name === 'State' && <StateTab session={session} />}
            {name === 'Queries' && <QueriesTab session={session} />}
          </TabPanel>
        ))}
      </div>
    </>
  )
}
