import { useEffect, useRef } from 'react'
import type { RefObject } from 'react'
import { columns } from './state'
import type { Column } from './state'
import { useAction, useValue } from './tide'

interface Props {
  id: string
  /** The card that was last focused or dragged. */
  heldRef: RefObject<string | null>
}

export function Card({ id, heldRef }: Props) {
  const card = useValue(['cards', id])
  const move = useAction('board.move', id)
  const like = useAction('board.like', id)
  const element = useRef<HTMLLIElement>(null)

  // In another column this is a new element, which takes back the focus that the old one lost.
  useEffect(() => {
    if (heldRef.current === id && document.activeElement === document.body) element.current?.focus()
  }, [heldRef, id])

  if (!card) return null
  const index = columns.indexOf(card.column)
  const [left, right] = [columns[index - 1], columns[index + 1]]
  const moveTo = (to: Column | undefined) => to && move.fire({ id, to })
  const arrow = (to: Column | undefined, symbol: string) =>
    to && (
      <button className="button" aria-label={`Move to ${to}`} onClick={() => moveTo(to)}>
        {symbol}
      </button>
    )

  return (
    <li
      ref={element}
      className="card stack"
      aria-label={card.title}
      aria-busy={move.isPending || like.isPending}
      tabIndex={0}
      draggable
      onFocus={() => (heldRef.current = id)}
      onDragStart={() => (heldRef.current = id)}
      onKeyDown={({ key }) => {
        if (key === 'ArrowLeft') moveTo(left)
        if (key === 'ArrowRight') moveTo(right)
      }}
    >
      {card.title}
      <div className="row">
        <button
          className="button like"
          aria-label={`Like (${card.likes})`}
          onClick={() => like.fire(id)}
        >
          ♥ {card.likes}
        </button>
        {arrow(left, '←')}
        {arrow(right, '→')}
      </div>
    </li>
  )
}
