import { configureStore, createSlice } from '@reduxjs/toolkit'
import { createElement } from 'react'
import { Provider, useSelector } from 'react-redux'

export function create(rows) {
  const { reducer, actions } = createSlice({
    name: 'rows',
    initialState: rows,
    reducers: {
      write(state, { payload }) {
        state[payload.key].value = payload.value
      },
    },
  })
  const store = configureStore({ reducer: { rows: reducer } })
  return {
    provide: (app) => createElement(Provider, { store }, app),
    useRow: (key) => useSelector((state) => state.rows[key]).value,
    write: (key, value) => store.dispatch(actions.write({ key, value })),
  }
}
