import type { Metadata } from 'next'
import './style.css'

export const metadata: Metadata = { title: 'Library', icons: 'data:,' }

export default function Layout({ children }: LayoutProps<'/'>) {
  return (
    <html lang="en">
      <body>{children}</body>
    </html>
  )
}
