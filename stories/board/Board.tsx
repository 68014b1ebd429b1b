import { is } from 'immutable'
import { useRef } from 'react'
import type { RefObject } from 'react'
import { Card } from './Card'
import { columns } from './state'
import type { Column } from './state'
import { useAction, useQuery, useTide, useValue } from './tide'
import './board.css'

function Lane({ column, heldRef }: { column: Column; heldRef: RefObject<string | null> }) {
  const ids = useValue(
    (get) =>
      get('cards')
        .filter((card) => card.column === column)
        .keySeq()
        .toList(),
    is,
  )
  const move = useAction('board.move')
  return (
    <section
      className="stack"
      aria-label={column}
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => {
        event.preventDefault()
        const id = heldRef.current
        if (id && !ids.includes(id)) move.fire({ id, to: column })
      }}
    >
      <h2>{column}</h2>
      <ul className="stack">
        {ids.map((id) => (
          <Card key={id} id={id} heldRef={heldRef} />
        ))}
      </ul>
    </section>
  )
}

function Notices() {
  const { fire } = useTide()
  const notices = useValue('notices')
  return [...notices].map(([id, text]) => (
    <p key={id} className="alert row" role="alert">
      {text}
      <button className="button" onClick={() => fire('notices.dismiss', id)}>
        Dismiss
      </button>
    </p>
  ))
}

export function Board() {
  const heldRef = useRef<string>(null)
  useQuery('board.load')
  return (
    <>
      <div className="board">
        {columns.map((column) => (
          <Lane key={column} column={column} heldRef={heldRef} />
        ))}
      </div>
      <Notices />
    </>
  )
}
