import { createHooks } from 'tide-machine/react'
import type { AppTide } from './tide'

export const { TideProvider, useTide, useValue, useQuery } = createHooks<AppTide>()
