import type { ReactElement } from 'react'
import { Tree } from '../widgets/Tree'
import type { TreeNode } from '../widgets/Tree'
import { contentsOf, entriesOf } from './contents'
import { clip, formatCount, keyText, MAX_LINE, summarize } from './summary'

/** No node has more children than this. More entries are grouped in ranges, and those again. */
const FAN_OUT = 100
const MAX_TEXT = 10_000

export function Value({ value, isBrief }: { value: unknown; isBrief?: boolean }): ReactElement {
  const { kind, text } = summarize(value, isBrief)
  return <span className={`value ${kind}`}>{text}</span>
}

function entryNodes(id: string, parent: object, from: number, to: number): TreeNode[] {
  if (to - from <= FAN_OUT) {
    return entriesOf(parent, from, to).map(([key, value], index) => {
      // By key where possible, so that an open entry stays open when its neighbours change.
      const own =
        typeof key === 'string' || Number.isFinite(key) ? JSON.stringify(key) : `#${index}`
      return valueNode(`${id}/${own}`, keyText(key), value)
    })
  }
  let span = FAN_OUT
  while (span * FAN_OUT < to - from) span *= FAN_OUT
  return Array.from({ length: Math.ceil((to - from) / span) }, (_, index) => {
    const start = from + index * span
    const end = Math.min(start + span, to)
    const own = `${id}/${start}+${span}`
    return {
      id: own,
      label: (
        <span className="value object">
          [{formatCount(start)} … {formatCount(end - 1)}]
        </span>
      ),
      children: () => entryNodes(own, parent, start, end),
    }
  })
}

/** The lazy children of a value, if it has any. A long text opens to show the rest of it. */
export function childrenOf(id: string, value: unknown): TreeNode['children'] {
  if (typeof value === 'string' && value.length > MAX_LINE) {
    const label = <span className="value string whole">{clip(value, MAX_TEXT)}</span>
    return () => [{ id: `${id}/text`, label }]
  }
  if (typeof value !== 'object' || !value) return undefined
  const shape = contentsOf(value)
  if (typeof shape === 'string' || !shape.size) return undefined
  return () => entryNodes(id, value, 0, shape.size)
}

export function valueNode(id: string, name: string | undefined, value: unknown): TreeNode {
  const label = (
    <>
      {name !== undefined && <span className="key">{name}: </span>}
      <Value value={value} />
    </>
  )
  return { id, label, children: childrenOf(id, value) }
}

/** The entries of a container, or the one line of any other value. */
export function ValueTree({ label, value }: { label: string; value: unknown }): ReactElement {
  const root = valueNode('', undefined, value)
  const isContainer = root.children && typeof value === 'object' && !(value instanceof Error)
  return <Tree label={label} nodes={isContainer ? root.children!() : [root]} />
}
