import { indexBy, someOf } from '../../input/lists';
import type { ReportItem, ListRun } from '../../run/wholeList';
import { BoldClient } from '../../transport/client';
import { attempt, Failure, withDetails } from '../../transport/failure';
import { inParallel } from '../../transport/gate';
import { guardEmptyList, guardRemovals, type Guards } from '../guards';
import { hasEnded } from '../revokeShare';
import { allBookings, type BookingShare } from './finder';
import { missingFrom, takeAway } from './missing';
import { settledOutput } from './output';
import { foresee, type Settled, upsertBooking } from './upsert';
import { type Stay, type Wish, wishOf } from './wish';

export interface StayRow {
	item: number;
	/** Undefined when it could not be read, so that the row could be any booking's. */
	reference?: string;
	stay: ((bold: BoldClient) => Promise<Stay>) | Failure;
}

type Wished = { row: StayRow; wish: Wish | Failure };

/** Makes one list's bookings equal to the rows. */
export async function syncBookings(
	run: ListRun,
	rows: StayRow[],
	settings: Guards & { list: string },
): Promise<ReportItem[]> {
	const { list, dryRun } = settings;
	const bold = run.client();
	const unread = rows.flatMap((row) => (row.stay instanceof Failure ? failed(row, row.stay) : []));
	if (run.stopsOnFailure && unread.length > 0) return unread;
	const wished = await wishesOf(bold, rows);
	const refused = wished.flatMap(({ row, wish }) =>
		wish instanceof Failure ? failed(row, wish) : [],
	);
	if (run.stopsOnFailure && refused.length > 0) return refused;
	guardEmptyList(settings, wished.length - refused.length, refused[0]?.outcome);

	return await bold.inTurn([`bookings of ${list}`], async () => {
		const bookings = await allBookings(bold, (key) => key.list === list);
		const missing = await missingFrom(bold, rows, bookings);
		const live = [...bookings.values()].filter((shares) => !shares.every(hasEnded));
		guardRemovals(
			settings,
			missing.filter(({ outcome }) => outcome === 'cancelled').map(({ key }) => key.reference),
			live.length,
			'booking',
		);

		const inOrder = async <T>(
			entries: T[],
			lineOf: (bold: BoldClient, entry: T) => Promise<ReportItem>,
		): Promise<ReportItem[]> => {
			const lines: ReportItem[] = [];
			await inParallel([...entries.entries()], bold.maxConcurrency, async ([index, entry]) => {
				lines[index] = await lineOf(run.client(), entry);
				if (lines[index].outcome instanceof Failure) run.noteFailure();
			});
			return lines;
		};
		const firsts = new Map<string, Promise<Settled | Failure>>();
		const listed = await inOrder(wished, async (client, { row, wish }) => {
			if (wish instanceof Failure) return failed(row, wish);
			const shares = bookings.get(wish.mark) ?? [];
			const earlier = firsts.get(wish.mark);
			const first = earlier ?? attempt(settle(client, wish, shares, dryRun));
			firsts.set(wish.mark, first);
			const settled = await first;
			if (settled instanceof Failure) return failed(row, settled);
			// Of a stay that is listed twice, only the first row tells of the change.
			const outcome = earlier && !wish.isOver ? 'unchanged' : settled.outcome;
			// A preview gives no link, so that nothing after it can send one.
			const json = settledOutput(wish, {
				...settled,
				outcome,
				url: dryRun ? undefined : settled.url,
			});
			const isChange = !dryRun && (outcome === 'created' || outcome === 'updated');
			return {
				subject: `item ${row.item}`,
				item: row.item,
				outcome: { ...json, applied: !dryRun },
				isChange,
			};
		});
		return listed.concat(
			await inOrder(missing, async (client, booking) => await takeAway(client, booking, dryRun)),
		);
	});
}

function failed({ item, reference }: StayRow, failure: Failure): ReportItem & { outcome: Failure } {
	return {
		subject: `item ${item}`,
		item,
		outcome: withDetails(failure, { reference: reference ?? null }),
	};
}

async function wishesOf(bold: BoldClient, rows: StayRow[]): Promise<Wished[]> {
	const wished = await Promise.all(
		rows.map(async (row): Promise<Wished> => {
			const { stay } = row;
			return {
				row,
				wish:
					stay instanceof Failure
						? stay
						: await attempt(stay(bold).then(async (one) => await wishOf(bold, one))),
			};
		}),
	);
	const termsIn = ({ wish }: Wished): string =>
		wish instanceof Failure
			? ''
			: JSON.stringify([wish.source, wish.start, wish.end, wish.key, wish.guestName]);
	for (const same of indexBy(wished, ({ row }) => [row.reference]).values()) {
		if (new Set(same.map(termsIn)).size === 1) continue;
		const items = someOf(same.map(({ row }) => `item ${row.item}`));
		const failure = new Failure(`These rows share one reference and differ: ${items}`, {
			code: 'Contradiction',
			advice: 'Give each stay, and each door of a stay, a reference of its own.',
		});
		for (const one of same) if (!(one.wish instanceof Failure)) one.wish = failure;
	}
	return wished;
}

async function settle(
	bold: BoldClient,
	wish: Wish,
	shares: BookingShare[],
	dryRun: boolean,
): Promise<Settled> {
	const foreseen = await foresee(bold, wish, shares);
	const isDone = foreseen.outcome === 'unchanged' || (wish.isOver && shares.length === 0);
	return dryRun || isDone
		? foreseen
		: await bold.inTurn([wish.mark], async () => await upsertBooking(bold, wish));
}
