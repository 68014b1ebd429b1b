import { createHooks } from 'tide-machine/react'
import type { ShopTide } from './tide'

export const { TideProvider, useValue, useAction } = createHooks<ShopTide['store']>()
