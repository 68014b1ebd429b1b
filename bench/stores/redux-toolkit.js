import { configureStore, createSlice } from '@reduxjs/toolkit'
import { createElement } from 'react'
import { Provider, useSelector } from 'react-redux'

export function create(rows) {
  const { reducer, actions } = createSlice({
    name: 'rows',
    initialState: rows,
    reducers: {
      write(state, { payload }) {
        state[payload.index].value = payload.value
      },
    },
  })
  const store = configureStore({ reducer: { rows: reducer } })
  return {
    provide: (app) => createElement(Provider, { store }, app),
    useRow: (index) => useSelector((state) => state.rows[index]).value,
    write: (index, value) => store.dispatch(actions.write({ index, value })),
  }
}
