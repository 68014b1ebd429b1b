import { createTide } from 'tide-machine'
import * as circle from './circle'

export const circular = createTide({
  state: { count: 0 },
  actions: { circle, lazy: () => import('./circle'), gate: () => import('./gate') },
})
