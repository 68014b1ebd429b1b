import { createHooks } from 'tide-machine/react'
import type { MagazineTide } from './tide'

export const { TideProvider, useTide, useValue, useAction, useQuery, useFlow, useFlowKeys } =
  createHooks<MagazineTide>()
