import { create as createStore } from './tide-machine'

export const create = (rows) => createStore(rows, true)
