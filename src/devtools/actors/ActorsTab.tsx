import { useState } from 'react'
import type { ReactElement } from 'react'
import { isMachine } from '../../engine/logic'
import { isKeyed } from '../../seam'
import type { InstanceView } from '../../seam'
import type { Session } from '../session'
import { ValueTree } from '../values/ValueTree'
import { Boundary } from '../widgets/Boundary'
import { Section } from '../widgets/Section'
import { Tree } from '../widgets/Tree'
import type { TreeNode } from '../widgets/Tree'
import { actorTree, findNode, instanceId, machineSnapshotOf } from './actorTree'
import type { ActorNode } from './actorTree'
import { ActorView } from './ActorView'
import { Instances } from './Instances'

function toTreeNode({ id, name, status, tone, children }: ActorNode): TreeNode {
  const label = (
    <>
      <span className="name">{name} </span>
      {status && <span className={`badge ${tone}`}>{status}</span>}
    </>
  )
  const nodes = children.length ? () => children.map(toTreeNode) : undefined
  return { id, label, children: nodes, startsOpen: true }
}

export function ActorsTab({ session }: { session: Session }): ReactElement {
  const [chosen, setChosen] = useState<string>()
  const [listed, setListed] = useState<ReadonlyMap<string, string>>(new Map())
  const root = actorTree(session.seam, listed)
  const firstMachine = root.children.find(({ module }) => isMachine(module?.content))
  const node = chosen === undefined ? (firstMachine ?? root) : findNode(root, chosen)
  const snapshot = node.isApps ? machineSnapshotOf(node.actor) : undefined
  const keyed = node.module && isKeyed(node.module) ? node.module : undefined

  function chooseInstance(instance: InstanceView): void {
    setListed(new Map(listed).set(instance.name, `${instance.key}`))
    setChosen(instanceId(instance))
  }

  return (
    <>
      <div className="pane side">
        <div className="scroll actors">
          <Tree label="Actors" nodes={[toTreeNode(root)]} selected={node.id} onSelect={setChosen} />
        </div>
        {(snapshot || node.call) && (
          <div className="scroll context">
            <Boundary key={node.id}>
              <Section title={snapshot ? 'Context' : 'Data'}>
                <ValueTree
                  label={snapshot ? 'Context' : 'Data'}
                  value={snapshot ? snapshot.context : node.call?.data}
                />
              </Section>
            </Boundary>
          </div>
        )}
      </div>
      {keyed && (
        <Instances
          key={keyed.name}
          module={keyed}
          selected={node.instance}
          onSelect={chooseInstance}
        />
      )}
      <div className="pane">
        {/* The chart of a keyed flow stays as it was moved when another instance is chosen. */}
        <Boundary key={keyed?.name ?? node.id}>
          <ActorView node={node} seam={session.seam} />
        </Boundary>
      </div>
    </>
  )
}
