import { useId, useState } from 'react'
import type { KeyboardEvent, ReactElement, ReactNode } from 'react'
import { moveCursor } from './cursor'
import { Icon } from './Icon'

export interface TreeNode {
  /** Unique in its tree, and the same from one render to the next. */
  id: string
  label: ReactNode
  /** Called only while the node is open. */
  children?: () => TreeNode[]
  startsOpen?: boolean
}

interface Row {
  node: TreeNode
  level: number
  isOpen: boolean
  /** The index of the parent's row. */
  parent?: number
}

interface Props {
  label: string
  nodes: TreeNode[]
  /** With these two the tree is a chooser, and the choice follows the cursor. */
  selected?: string
  onSelect?: (id: string) => void
}

function visibleRows(nodes: TreeNode[], opened: ReadonlyMap<string, boolean>): Row[] {
  const rows: Row[] = []
  function add(node: TreeNode, level: number, parent?: number): void {
    const isOpen = !!node.children && (opened.get(node.id) ?? !!node.startsOpen)
    const index = rows.push({ node, level, isOpen, parent }) - 1
    if (isOpen) node.children!().forEach((child) => add(child, level + 1, index))
  }
  nodes.forEach((node) => add(node, 1))
  return rows
}

/** A tree that opens lazily. It is one tab stop, and the arrow keys move within it. */
export function Tree({ label, nodes, selected, onSelect }: Props): ReactElement {
  const prefix = useId()
  const [opened, setOpened] = useState<ReadonlyMap<string, boolean>>(new Map())
  const [ownCursor, setOwnCursor] = useState<string>()
  const rows = visibleRows(nodes, opened)
  const cursor = Math.max(
    0,
    rows.findIndex(({ node }) => node.id === (selected ?? ownCursor)),
  )
  const moveTo = onSelect ?? setOwnCursor

  function toggle({ node, isOpen }: Row): void {
    if (node.children) setOpened(new Map(opened).set(node.id, !isOpen))
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, currentTarget } = event
    const row = rows[cursor]
    if (!row) return
    let to = moveCursor(key, cursor, rows.length)
    if (key === 'Enter' || key === ' ' || key === (row.isOpen ? 'ArrowLeft' : 'ArrowRight')) {
      toggle(row)
    } else if (key === 'ArrowLeft') to = row.parent
    else if (key === 'ArrowRight') to = moveCursor('ArrowDown', cursor, rows.length)
    else if (to === undefined) return
    event.preventDefault()
    if (to === undefined) return
    moveTo(rows[to]!.node.id)
    currentTarget.children[to]?.scrollIntoView?.({ block: 'nearest' })
  }

  return (
    <div
      className={onSelect ? 'tree' : 'tree values'}
      role="tree"
      aria-label={label}
      aria-activedescendant={prefix + cursor}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      {rows.map((row, index) => (
        <div
          key={row.node.id}
          id={prefix + index}
          className={index === cursor ? 'row cursor' : 'row'}
          role="treeitem"
          aria-level={row.level}
          aria-expanded={row.node.children && row.isOpen}
          aria-selected={onSelect && row.node.id === selected}
          style={{ paddingLeft: row.level * 14 - 10 }}
          onClick={() => {
            moveTo(row.node.id)
            if (!onSelect) toggle(row)
          }}
        >
          <span className="twisty" onClick={onSelect && (() => toggle(row))}>
            {row.node.children && <Icon name="chevron" />}
          </span>
          {row.node.label}
        </div>
      ))}
    </div>
  )
}
