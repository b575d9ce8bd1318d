import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * The lines of a record that no longer hold. With RECORD_NAMES=1 it takes up the new lines first.
 * A line is taken out only by hand, together with its step in CHANGELOG.md.
 */
export function brokenLines(file, current) {
	const path = join(__dirname, 'v1', file);
	const recorded = readFileSync(path, 'utf8').split('\n').filter(Boolean);
	if (process.env.RECORD_NAMES) {
		writeFileSync(path, `${[...new Set([...recorded, ...current])].sort().join('\n')}\n`);
	}
	expect(recorded).not.toEqual([]);
	return recorded.filter((line) => !current.includes(line));
}
