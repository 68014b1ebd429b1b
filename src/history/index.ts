export { createHistory } from './createHistory'

export type { HistoryOptions, HistorySnapshot, UndoHistory } from './createHistory'
