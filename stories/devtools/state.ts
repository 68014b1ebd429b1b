import { Range, Record } from 'immutable'

const Row = Record({ title: '', likes: 0 }, 'Row')

export function createState(rowCount: number) {
  return {
    count: 0,
    session: { user: 'ada', token: 'secret-1' },
    rows: Range(0, rowCount)
      .map((index) => Row({ title: `Row ${index}` }))
      .toList(),
  }
}

export type State = ReturnType<typeof createState>
