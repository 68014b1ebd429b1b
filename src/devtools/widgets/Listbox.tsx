import { useId, useLayoutEffect, useRef, useState } from 'react'
import type { KeyboardEvent, ReactElement, ReactNode, UIEvent } from 'react'
import { moveCursor } from './cursor'
import { useSize } from './useSize'

const LINE_HEIGHT = 26

interface Props<Item> {
  label: string
  items: Item[]
  /** Unique in the list, and the same from one render to the next. */
  idOf: (item: Item) => string
  selected: string | undefined
  onSelect: (item: Item) => void
  /** Whether it follows new lines until it is scrolled back. */
  keepsToEnd?: boolean
  /** The titles of the columns. */
  titles: (shown: Item[]) => ReactNode
  /** The cells of each line in view. */
  children: (shown: Item[]) => ReactNode[]
}

/** A list of any length from which one line is chosen. Only the lines in view are rendered. */
export function Listbox<Item>(props: Props<Item>): ReactElement {
  const { label, items, idOf, selected, onSelect, keepsToEnd, titles, children } = props
  const prefix = useId()
  const list = useRef<HTMLDivElement>(null)
  const { height } = useSize(list)
  // `undefined` while the list keeps to its end.
  const [scrolled, setScrolled] = useState(keepsToEnd ? undefined : 0)
  const room = height || 20 * LINE_HEIGHT
  const end = Math.max(0, items.length * LINE_HEIGHT - room)
  const top = Math.min(scrolled ?? end, end)
  const first = Math.floor(top / LINE_HEIGHT)
  const shown = items.slice(first, Math.ceil((top + room) / LINE_HEIGHT))
  const cells = children(shown)
  const elementId = (id: string): string => prefix + id.replace(/\s/g, '_')
  const noteScroll = (to: number): void => setScrolled(keepsToEnd && to >= end - 2 ? undefined : to)

  useLayoutEffect(() => {
    if (scrolled === undefined) list.current!.scrollTop = end
  }, [scrolled, end])

  function onKeyDown(event: KeyboardEvent): void {
    const cursor = items.findIndex((item) => idOf(item) === selected)
    const from = cursor >= 0 ? cursor : event.key === 'ArrowUp' ? first + shown.length : first - 1
    const to = moveCursor(event.key, from, items.length)
    if (to === undefined) return
    event.preventDefault()
    onSelect(items[to]!)
    const inView = Math.min(to * LINE_HEIGHT, Math.max(top, (to + 1) * LINE_HEIGHT - room))
    event.currentTarget.scrollTop = inView
    noteScroll(inView)
  }

  return (
    <>
      <div className="line columns" aria-hidden>
        {titles(shown)}
      </div>
      <div
        ref={list}
        className="scroll lines"
        role="listbox"
        aria-label={label}
        aria-activedescendant={selected === undefined ? undefined : elementId(selected)}
        tabIndex={0}
        onScroll={(event: UIEvent) => noteScroll(event.currentTarget.scrollTop)}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: items.length * LINE_HEIGHT, paddingTop: first * LINE_HEIGHT }}>
          {shown.map((item, index) => (
            <div
              key={idOf(item)}
              id={elementId(idOf(item))}
              className="line"
              role="option"
              aria-selected={idOf(item) === selected}
              aria-posinset={first + index + 1}
              aria-setsize={items.length}
              style={{ height: LINE_HEIGHT }}
              // Not on click: in a busy store the line has moved on before the button comes up.
              onMouseDown={() => onSelect(item)}
            >
              {cells[index]}
            </div>
          ))}
        </div>
      </div>
    </>
  )
}
