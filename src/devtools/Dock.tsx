import { useRef, useState } from 'react'
import type { KeyboardEvent, ReactElement, SyntheticEvent } from 'react'
import { Panel } from './Panel'
import type { Tab } from './Panel'
import type { Session } from './session'
import { IconButton, Logo } from './widgets/Icon'
import { Resizer } from './widgets/Resizer'
import { useKeptFocus } from './widgets/useKeptFocus'

interface Props {
  session: Session
  initiallyOpen: boolean
}

// The app's shortcuts and its "click outside" handlers are not meant for the panel.
const keepInside = (event: SyntheticEvent): void => event.stopPropagation()

/** The toggle button, or the open panel. Closed, it subscribes to nothing and never renders. */
export function Dock({ session, initiallyOpen }: Props): ReactElement {
  const [isOpen, setOpen] = useState(initiallyOpen)
  // The focus follows what the user opens and closes, but is not taken from a page that just loaded.
  const [wasToggled, setToggled] = useState(false)
  const [tab, setTab] = useState<Tab>('Actors')
  const [height, setHeight] = useState(() => Math.round(Math.min(520, innerHeight * 0.55)))
  const [theme, setTheme] = useState<'light' | 'dark'>()
  const panel = useRef<HTMLElement>(null)
  useKeptFocus(panel, isOpen)

  function toggle(event: SyntheticEvent): void {
    keepInside(event)
    setOpen(!isOpen)
    setToggled(true)
  }

  function switchTheme(): void {
    const isDark = theme ? theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches
    setTheme(isDark ? 'light' : 'dark')
  }

  function onKeyDown(event: KeyboardEvent): void {
    keepInside(event)
    if (event.key === 'Escape' && !event.nativeEvent.isComposing) toggle(event)
  }

  if (!isOpen) {
    return (
      <button
        type="button"
        className="dock toggle"
        aria-label="Tide devtools"
        aria-expanded={false}
        title="Tide devtools"
        autoFocus={wasToggled}
        onClick={toggle}
      >
        <Logo />
      </button>
    )
  }
  return (
    <>
      {/* Room after the page's end, so that what the panel covers can be scrolled into view. */}
      <div style={{ width: 1, height }} />
      <section
        ref={panel}
        className="dock panel"
        aria-label="Tide devtools"
        data-theme={theme}
        style={{ height }}
        tabIndex={-1}
        onKeyDown={onKeyDown}
        onChange={keepInside}
        onClick={keepInside}
        onMouseDown={keepInside}
        onPointerDown={keepInside}
      >
        <Panel
          key={session.seam.root.sessionId}
          session={session}
          tab={tab}
          onTab={setTab}
          takesFocus={wasToggled}
        >
          <IconButton icon="theme" label="Switch between light and dark" onClick={switchTheme} />
          <IconButton icon="close" label="Close the panel" onClick={toggle} />
        </Panel>
        <Resizer height={height} onResize={setHeight} />
      </section>
    </>
  )
}
