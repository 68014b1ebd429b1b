// A union of names has a union of argument lists, and by itself any one of them would do.

export type IsUnion<Type, All = Type> = Type extends unknown
  ? [All] extends [Type]
    ? false
    : true
  : never

/** The lists among `Args` that none of the types in `Data` would do for. */
type Unserved<Args extends unknown[], Data> = Args extends unknown
  ? [Data] extends [Args[0]]
    ? never
    : [Extract<Data, Args[0]>] extends [never]
      ? Args
      : never
  : never

type DataForEach<Args extends unknown[]> = (
  Args extends unknown ? (data: Args[0]) => void : never
) extends (data: infer Data) => void
  ? Data
  : never

/**
 * `Args`, if that is one list. Else the `Given` data must serve each list: as it is, or by being a
 * union too, as in `fire(command.name, ...command.args)`.
 */
export type ArgsForEach<Args extends unknown[], Given extends unknown[]> =
  true extends IsUnion<Args>
    ? [Unserved<Args, Given[0]>] extends [never]
      ? Given
      : [data: DataForEach<Args>, options?: Args[1]]
    : Args
