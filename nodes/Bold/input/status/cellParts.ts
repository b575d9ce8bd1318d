/* How the text of a cell falls into parts, before anyone knows which of them the builder has listed. */

/** Where a part stands in its text. */
export type Span = { start: number; end: number };

const SEPARATOR = /[,;|\r\n]| ::: /g;
/** A quoted text at the start of a part. Its own quotes are doubled, or have a backslash. */
const QUOTED =
	/\s*(["'])((?:\\.|\1\1|(?!\1)[^\\]){0,10000})\1\s*(?=[,;|\]})]|::: |$|(?<=[\r\n]))/sy;
const OPENERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' };

/** Splits at every separator that does not stand in quotes or brackets. */
export function spansOf(text: string): Span[] {
	const cuts = /["'([{]/.test(text) ? scan(text).separators : separatorsIn(text);
	const starts = [0, ...cuts.map(({ end }) => end)];
	return starts.map((start, index) => ({ start, end: cuts[index]?.start ?? text.length }));
}

export function separatorsIn(text: string): Span[] {
	return [...text.matchAll(SEPARATOR)].map(({ index, 0: sign }) => ({
		start: index,
		end: index + sign.length,
	}));
}

/** What a part holds if quotes stand around all of it. */
export function withinQuotes(part: string): string | undefined {
	const [all, quote, inner] = quotedAt(part, 0) ?? [];
	if (all !== part || inner === undefined) return undefined;
	return inner.replace(
		new RegExp(`\\\\u([0-9a-fA-F]{4})|\\\\(["'\\\\/])|${quote}${quote}`, 'g'),
		(_, code, sign) => (code ? String.fromCharCode(parseInt(code, 16)) : (sign ?? quote)),
	);
}

/** What a part holds if one pair of brackets stands around all of it. */
export function withinBrackets(part: string): string | undefined {
	const pair = OPENERS[part.at(-1) ?? ''] === part[0] ? scan(part).outermost : undefined;
	return pair?.start === 0 && pair.end === part.length ? part.slice(1, -1) : undefined;
}

/**
 * Finds the separators outside of all quotes and brackets, and the pair of brackets that closes last.
 * A bracket that never closes is plain text.
 */
function scan(text: string): { separators: Span[]; outermost?: Span } {
	const separators: Span[] = [];
	const open: Array<{ start: number; separatorsBefore: number }> = [];
	let outermost: Span | undefined;
	const signs = /[,;|\r\n()[\]{}]| ::: /g;
	const skipQuoted = (at: number): number => at + (quotedAt(text, at)?.[0].trimEnd().length ?? 0);
	signs.lastIndex = skipQuoted(0);
	for (let found; (found = signs.exec(text));) {
		const [sign, start, end] = [found[0], found.index, signs.lastIndex];
		if (sign in OPENERS) {
			const last = open.at(-1);
			if (!last || text[last.start] !== OPENERS[sign]) continue;
			open.pop();
			separators.length = last.separatorsBefore;
			outermost = { start: last.start, end };
			continue;
		}
		if ('([{'.includes(sign)) open.push({ start, separatorsBefore: separators.length });
		else separators.push({ start, end });
		signs.lastIndex = skipQuoted(end);
	}
	return { separators, outermost };
}

function quotedAt(text: string, at: number): RegExpExecArray | null {
	QUOTED.lastIndex = at;
	return QUOTED.exec(text);
}
