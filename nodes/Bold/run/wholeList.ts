import type {
	IDataObject,
	IExecuteData,
	IExecuteFunctions,
	INodeExecutionData,
} from 'n8n-workflow';
import { indexBy, someOf } from '../input/lists';
import { createShared, type Host, type Limits } from '../transport/client';
import { asHtml, attempt, explain, Failure, toFailedItem, toNodeError } from '../transport/failure';
import { isOvertaken } from '../transport/givingWay';
import { assertOneCredential, createListHost } from '../transport/listHost';
import type { Claim } from '../transport/order';
import { cancellationOf } from '../transport/waiting';
import { type ListRun, listRun } from './listRun';
import { holdingOnceOnly, RESULTS_KEPT } from './onceOnly';
import { assertWholeList } from './partOfList';

/** One output item of an operation on the whole list. */
export interface ReportItem {
	/** What it is about, such as "item 3", "row 5" or "user 42". */
	label: string;
	/** The input item that it belongs to, if any does. */
	item?: number;
	outcome: IDataObject | Failure;
	/** Whether this run changed it at Bold. */
	isChange?: boolean;
}

export interface Report {
	items: ReportItem[];
	/** The hints for the editor's output pane, shown below the one that sums up the items. */
	hints: string[];
}

export interface ListJob extends Limits {
	dryRun: boolean;
	claim: Claim;
	/** Reads the list, and gives the work. */
	read(): Promise<(run: ListRun) => Promise<Report>>;
}

/** What earlier tries of Retry On Fail changed. A later try would find it done, and not report it. */
const earlierChanges = new WeakMap<IExecuteData, ReportItem[]>();

/** The body of a custom operation, which n8n calls once with all items. */
export async function runWholeList(
	context: IExecuteFunctions,
	prepare: () => ListJob,
): Promise<INodeExecutionData[][]> {
	let host: Host | undefined;
	let dryRun = true;
	const work = async (): Promise<Report> => {
		assertWholeList(context);
		const job = prepare();
		dryRun = job.dryRun;
		host = await createListHost(context);
		const shared = createShared(job, cancellationOf(context.getExecutionCancelSignal()));
		const run = listRun(host, shared, !context.continueOnFail());
		if (!dryRun) run.bold.enqueue(job.claim, context.getExecuteData());
		let hasSucceeded = false;
		try {
			await assertOneCredential(context, await run.bold.credential());
			const report = await (await job.read())(run);
			hasSucceeded = report.items.length === 0 || !report.items.every(hasFailed);
			return report;
		} finally {
			run.bold.release({ hasWritten: true, hasSucceeded });
			if (shared.onceOnlyReplies.size > 0) holdingOnceOnly.add(context.getExecuteData());
		}
	};
	const report = await attempt(work());
	const isWholeFailure = report instanceof Failure;
	const items = withEarlierChanges(
		context,
		isWholeFailure ? [{ label: '', outcome: report }] : report.items,
	);
	const failed = items.filter(hasFailed);
	// Read afresh: n8n may have renewed the OAuth tokens, and the new ones are secret too.
	if (failed.length > 0) await Promise.allSettled([host?.readCredential()]);
	const secrets = host?.secrets ?? [];

	const wouldThrow = failed.length > 0 && !context.continueOnFail();
	const keepsResults =
		wouldThrow &&
		holdingOnceOnly.has(context.getExecuteData()) &&
		items.some(({ isChange }) => isChange);
	if (wouldThrow && !keepsResults) {
		const causes = failed.filter(({ outcome }) => (outcome as Failure).info.code !== 'Stopped');
		const [first, ...others] = causes.length > 0 ? causes : failed;
		const shown = explain(first.outcome as Failure, secrets, first.label);
		const advice = [shown.advice, ...summaryOf(items, others)].join(' ').trim();
		throw toNodeError(context.getNode(), { ...shown, advice });
	}
	const warnings = keepsResults ? [RESULTS_KEPT] : [];
	const hints = isWholeFailure ? [] : [summaryHint(items, dryRun), ...report.hints];
	for (const hint of [...hints, ...warnings])
		context.addExecutionHints({ message: asHtml(hint), location: 'outputPane' });
	const failedItem = (failure: Failure, label: string): IDataObject => {
		const shown = explain(failure, secrets, label);
		const advice = [shown.advice, ...warnings].join(' ').trim();
		return toFailedItem({ ...shown, advice }, failure.info.details);
	};
	return [
		items.map(({ label, item, outcome }) => ({
			json: outcome instanceof Failure ? failedItem(outcome, label) : outcome,
			// Without `pairedItem`, n8n would link the item to whichever input has the same index.
			pairedItem: item === undefined ? [] : { item },
		})),
	];
}

function hasFailed({ outcome }: ReportItem): boolean {
	return outcome instanceof Failure;
}

function withEarlierChanges(context: IExecuteFunctions, items: ReportItem[]): ReportItem[] {
	// Two sheets in one list can both have a row 2.
	const keyOf = ({ label, item }: ReportItem): string => `${item} ${label}`;
	const earlier = new Map(
		earlierChanges.get(context.getExecuteData())?.map((entry) => [keyOf(entry), entry]),
	);
	// What Bold gives only once is output even beside the failure of a later try.
	const keepsAll = holdingOnceOnly.has(context.getExecuteData());
	const merged = items.flatMap((entry) => {
		const before = earlier.size > 0 && earlier.get(keyOf(entry));
		if (!before) return entry;
		earlier.delete(keyOf(entry));
		if (!hasFailed(entry)) return entry.isChange ? entry : before;
		return keepsAll && !isOvertaken(entry.outcome) ? [before, entry] : entry;
	});
	const all = merged.concat([...earlier.values()]);
	earlierChanges.set(
		context.getExecuteData(),
		all.filter(({ isChange }) => isChange),
	);
	return all;
}

function summaryOf(items: ReportItem[], alsoFailed: ReportItem[]): string[] {
	const labels = (some: ReportItem[]): string => someOf(some.map(({ label }) => label));
	const changed = items.filter(({ isChange }) => isChange);
	return [
		...(alsoFailed.length > 0 ? [`Also failed: ${labels(alsoFailed)}.`] : []),
		...(changed.length > 0
			? [`Already carried out: ${labels(changed)}. The next run does the rest.`]
			: []),
	];
}

/** Counts the outcomes of the items that go out, including those of earlier tries. */
function summaryHint(items: ReportItem[], dryRun: boolean): string {
	const byOutcome = indexBy(items, ({ outcome }) => [
		outcome instanceof Failure ? 'failed' : String(outcome.outcome),
	]);
	const counts =
		[...byOutcome].map(([outcome, some]) => `${some.length} ${outcome}`).join(', ') ||
		'nothing to do';
	return dryRun
		? `Preview, so nothing was changed. The plan: ${counts}. To apply it, switch off 'Preview Only'.`
		: `Applied: ${counts}.`;
}
