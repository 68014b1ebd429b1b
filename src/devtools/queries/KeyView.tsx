import type { ReactElement } from 'react'
import type { Mask } from '../../inspect/mask'
import type { QueryKey, Seam } from '../../seam'
import { machineSnapshotOf } from '../actors/actorTree'
import { HeldBack } from '../calls/HeldBack'
import { Chart } from '../chart/Chart'
import { Value } from '../values/ValueTree'
import type { Hold } from './holds'

interface Props {
  queryKey: QueryKey
  held: Hold | undefined
  seam: Seam
  mask: Mask
}

/** One key of a query: its statechart, its failure, and what held its answer back. */
export function KeyView({ queryKey, held, seam, mask }: Props): ReactElement {
  const { name, key, actor } = queryKey
  const snapshot = machineSnapshotOf(actor)
  const { status, error } = seam.statuses.read(name, queryKey.id)
  return (
    <>
      <div className="toolbar">
        <h2>{name}</h2>
        {key !== undefined && <Value value={key} />}
      </div>
      {status === 'error' && (
        <p className="failure" role="alert">
          <Value value={error} />
        </p>
      )}
      {held && (
        <div className={held.isLatest ? 'remark waiting' : 'remark'}>
          {held.isLatest ? 'The last' : 'An earlier'} answer was held back{' '}
          <HeldBack places={held.places} mask={mask} />
        </div>
      )}
      {snapshot && <Chart name={name} machine={snapshot.machine} value={snapshot.value} />}
    </>
  )
}
