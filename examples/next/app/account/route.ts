import type { NextRequest } from 'next/server'
import { findAccount } from '../../store/backend'

export async function GET(request: NextRequest) {
  // A real app takes the reader from its session.
  return Response.json(await findAccount(request.nextUrl.searchParams.get('name') ?? ''))
}
