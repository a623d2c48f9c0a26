const NULL_FOLDER_VALUES = ['__HIVE_DEFAULT_PARTITION__', ''];

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The `key=value` folders above a file, as Spark and Hive write them. */
export function foldersOf(path: string): Record<string, string | null> | undefined {
  const pairs = path
    .split(/[/\\]/)
    .slice(0, -1)
    .flatMap((folder) => {
      const [key, value] = /^([^=]+)=(.*)$/s.exec(folder)?.slice(1).map(unescaped) ?? [];
      return key ? [[key, NULL_FOLDER_VALUES.includes(value) ? null : value] as const] : [];
    });
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}
