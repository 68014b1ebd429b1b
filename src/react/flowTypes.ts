import type { AnyStateMachine, SnapshotFrom } from 'xstate'
import type { InstanceKey } from '../api/instances'
import type { Content, KeyOfFlow, ModuleName } from '../api/names'
import type { Key } from '../state/path'

type FlowName<Actions> = string extends keyof Actions
  ? string
  : {
      [Name in ModuleName<Actions>]: Content<Actions[Name]> extends AnyStateMachine
        ? [KeyOfFlow<Actions[Name]>] extends [never]
          ? Name
          : never
        : never
    }[ModuleName<Actions>]

type KeyedFlowName<Actions> = string extends keyof Actions
  ? string
  : {
      [Name in ModuleName<Actions>]: [KeyOfFlow<Actions[Name]>] extends [never] ? never : Name
    }[ModuleName<Actions>]

type FlowSnapshot<Actions, Name> = string extends keyof Actions
  ? unknown
  : SnapshotFrom<Content<Actions[Name & keyof Actions]>>

/** A key of `undefined` names no instance. */
type InstanceTarget<Actions, Name> = readonly [
  module: Name,
  key: InstanceKey<Actions, Name> | undefined,
]

export interface UseFlow<Actions> {
  <Name extends KeyedFlowName<Actions>>(
    instance: InstanceTarget<Actions, Name>,
  ): FlowSnapshot<Actions, Name> | undefined
  <Name extends KeyedFlowName<Actions>, Value>(
    instance: InstanceTarget<Actions, Name>,
    selector: (snapshot: FlowSnapshot<Actions, Name>) => Value,
  ): Value | undefined
  <Name extends FlowName<Actions>>(module: Name): FlowSnapshot<Actions, Name>
  <Name extends FlowName<Actions>, Value>(
    module: Name,
    selector: (snapshot: FlowSnapshot<Actions, Name>) => Value,
  ): Value
}

export interface UseFlowKeys<Actions> {
  <Name extends KeyedFlowName<Actions>>(
    module: Name,
  ): readonly (string extends keyof Actions ? Key : KeyOfFlow<Actions[Name & keyof Actions]>)[]
}
