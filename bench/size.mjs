import { STORE_AND_HOOKS, weigh } from '../scripts/weigh.mjs'
import { printTable } from './measure.mjs'

const ADDITIONS = {
  '`action`, `derive`, `flow`, `fromHandler` and `fromPath`': 'tide-machine',
  '`/persist`': 'tide-machine/persist',
  '`/history`': 'tide-machine/history',
  '`/inspect`': 'tide-machine/inspect',
  '`/devtools`, without elkjs': 'tide-machine/devtools',
  '`/classic`': 'tide-machine/classic',
}

const WHOLE = {
  'tide-machine with XState and Immutable': STORE_AND_HOOKS,
  Zustand: `export { create } from 'zustand'`,
  Jotai: `export { atom, useAtom } from 'jotai'`,
  'Legend-State': `export { observable } from '@legendapp/state'
    export { useSelector } from '@legendapp/state/react'`,
  'Redux Toolkit with React Redux': `export { Provider, useSelector, useDispatch } from 'react-redux'
    export { configureStore, createAsyncThunk, createSlice } from '@reduxjs/toolkit'`,
  'XState with `useSelector`': `export { assign, createActor, setup } from 'xstate'
    export { useSelector } from '@xstate/react'`,
}

const kB = async (...args) => (await weigh(...args)).bytes / 1000

export async function measureSize() {
  const core = await kB(STORE_AND_HOOKS)
  const rows = [['`createTide` with the hooks, peers aside', core]]
  for (const [name, entry] of Object.entries(ADDITIONS)) {
    rows.push([
      `Added by ${name}`,
      (await kB(`${STORE_AND_HOOKS}\nexport * from '${entry}'`)) - core,
    ])
  }
  for (const [name, source] of Object.entries(WHOLE)) {
    rows.push([name, await kB(source, { external: /^react(-dom)?(\/|$)/, from: import.meta.url })])
  }
  printTable('Download, without React', [['What', 'Minified and gzipped (kB)'], ...rows])
}
