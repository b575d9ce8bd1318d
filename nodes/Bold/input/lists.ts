export function chunksOf<T>(entries: T[], size: number): T[][] {
	return Array.from({ length: Math.ceil(entries.length / size) }, (_, index) =>
		entries.slice(index * size, (index + 1) * size),
	);
}

/** For a message: the first few, and how many more there are. */
export function someOf(labels: string[], most = 10): string {
	const more = labels.length > most ? ` and ${labels.length - most} more` : '';
	return labels.slice(0, most).join(', ') + more;
}

export function counted(count: number, noun: string): string {
	return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The entries under each of their keys. */
export function indexBy<T, K>(
	entries: Iterable<T>,
	keysOf: (entry: T) => Array<K | undefined>,
): Map<K, T[]> {
	const index = new Map<K, T[]>();
	for (const entry of entries) {
		for (const key of keysOf(entry)) {
			if (key === undefined) continue;
			const others = index.get(key);
			if (others) others.push(entry);
			else index.set(key, [entry]);
		}
	}
	return index;
}

/** The sentences that are there, as one note. */
export function joinNotes(...notes: Array<string | false | undefined>): string | undefined {
	return notes.filter(Boolean).join(' ') || undefined;
}
