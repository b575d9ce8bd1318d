import { someOf } from '../lists';
import { shownCell } from './valueList';

const MOST_SHOWN = 20;

/** Counts how the cells of one status column were read, for the hint that every run shows. */
export class Tally {
	private readonly counts = new Map<string, { count: number; answer: string }>();

	constructor(private readonly title: string) {}

	add(cell: unknown, hasAccess: boolean | undefined): void {
		const value = shownCell(cell);
		const answer = hasAccess === undefined ? 'refused' : hasAccess ? 'in' : 'out';
		this.counts.set(value, { count: (this.counts.get(value)?.count ?? 0) + 1, answer });
	}

	/** Such as `"Status": Active 40 in, Lapsed 3 out`. An empty column gives no hint. */
	hints(): string[] {
		const parts = [...this.counts]
			.sort(([, a], [, b]) => b.count - a.count)
			.map(([value, { count, answer }]) => `${value} ${count} ${answer}`);
		return parts.length > 0 ? [`"${this.title}": ${someOf(parts, MOST_SHOWN)}`] : [];
	}
}
