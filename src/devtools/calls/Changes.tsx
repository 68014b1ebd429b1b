import type { ReactElement } from 'react'
import type { Mask } from '../../inspect/mask'
import { pathText } from '../../inspect/wording'
import { diff } from '../../state/diff'
import type { Change } from '../../state/diff'
import { childrenOf, Value, valueNode } from '../values/ValueTree'
import { Tree } from '../widgets/Tree'
import type { TreeNode } from '../widgets/Tree'
import type { Entry, Written } from './recorder'
import { counted } from './wording'

const MAX_CHANGES = 100

// The panel renders often, and comparing two big collections takes long.
const found = new WeakMap<Written, Change[]>()

function changesIn(written: Written): Change[] {
  const { op, keys, before, after } = written
  if (op !== 'replace') return [written]
  if (!found.has(written)) {
    const inside = diff(before, after, { limit: MAX_CHANGES + 1 })
    found.set(
      written,
      inside.map((change) => ({ ...change, keys: [...keys, ...change.keys] })),
    )
  }
  return found.get(written)!
}

function changeNode(id: string, change: Change, kind: Written['kind']): TreeNode {
  const { op, keys, before, after } = change
  const isReplace = op === 'replace'
  const label = (
    <>
      {kind !== 'set' && kind !== 'remove' && <span className="badge waiting">{kind} </span>}
      {!isReplace && (
        <span className={`badge ${op === 'add' ? 'good' : 'bad'}`}>
          {op === 'add' ? 'added ' : 'removed '}
        </span>
      )}
      <span className="key">{pathText(keys)}: </span>
      {op !== 'add' && <Value value={before} isBrief={isReplace} />}
      {isReplace && <span className="muted"> → </span>}
      {op !== 'remove' && <Value value={after} isBrief={isReplace} />}
    </>
  )
  if (!isReplace) return { id, label, children: childrenOf(id, op === 'add' ? after : before) }
  const sides = Object.entries({ before, after }).map(([side, value]) =>
    valueNode(`${id}/${side}`, side, value),
  )
  return { id, label, children: sides.some((side) => side.children) ? () => sides : undefined }
}

/** What an entry's own writes changed, in order. */
export function Changes({ entry, mask }: { entry: Entry; mask: Mask }): ReactElement {
  const { writes, writeCount } = entry
  const nodes: TreeNode[] = []
  for (const written of writes) {
    if (nodes.length > MAX_CHANGES) break
    for (const change of mask.changes(changesIn(written))) {
      nodes.push(changeNode(`${nodes.length}`, change, written.kind))
    }
  }
  const isCut = nodes.length > MAX_CHANGES || writeCount > writes.length

  if (!nodes.length && !isCut) return <p className="empty">It changed nothing.</p>
  return (
    <>
      <Tree label="Changes" nodes={nodes.slice(0, MAX_CHANGES)} />
      {isCut && (
        <p className="empty">These are the first changes of {counted(writeCount, 'write')}.</p>
      )}
    </>
  )
}
