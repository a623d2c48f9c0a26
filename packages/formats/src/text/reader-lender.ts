import type { FileSlice, Format, SliceReader } from '../format.ts';

/** Keeps the coordinator's last reader, whose buffers serve the next slice unless they have been collected. */
export function readerLender<S extends FileSlice>(
  create: () => Promise<SliceReader<S>>,
): Format<S>['borrowReader'] {
  let idleReader: WeakRef<SliceReader<S>> | undefined;
  return async (use) => {
    const idle = idleReader?.deref();
    idleReader = undefined;
    const reader = idle ?? (await create());
    await use(reader);
    idleReader = new WeakRef(reader);
  };
}
