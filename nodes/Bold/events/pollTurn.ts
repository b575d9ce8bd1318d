import type { IDataObject, IPollFunctions } from 'n8n-workflow';
import type { BoldClient } from '../transport/client';
import { attempt, Failure } from '../transport/failure';
import { EDITOR_MAX_WAIT_SECONDS, explainFor, withBold } from '../transport/host';
import type { Halt } from '../transport/waiting';
import { PollMemory } from './pollMemory';

export interface Poller<T> {
	poll(bold: BoldClient, state: IDataObject): Promise<T[]>;
	/** Notes when watching began, for a first poll that could not reach Bold. */
	begin(state: IDataObject): void;
}

const DEFAULT_BUDGET_MS = 300_000;
const OUT_OF_TIME = new Failure('The poll took longer than n8n allows', {
	code: 'OutOfTime',
	advice: "Lower 'Look Back (Minutes)', or watch fewer devices.",
	passing: true,
	halted: true,
});

/** The contexts and static data of the registrations that have polled. */
const known = new WeakSet<object>();

/** One poll of a published trigger. */
export async function takeTurn<T>(context: IPollFunctions, poller: Poller<T>): Promise<T[]> {
	const staticData = context.getWorkflowStaticData('node');
	const registration = [context, staticData];
	const isFirst = !registration.some((part) => known.has(part));
	// Older releases of n8n have no budget.
	const deadline = Date.now() + (context.getPollBudgetMs?.() ?? DEFAULT_BUDGET_MS);

	const work = async (bold: BoldClient): Promise<T[]> => {
		const { id, name } = context.getNode();
		const { identity } = await bold.credential();
		const memory = PollMemory.of([context.getWorkflow().id, id, name, identity]);
		return await memory.advance(staticData, !isFirst, async (state) => {
			const mayKeepQuiet = isFirst && !memory.keptQuiet;
			memory.keptQuiet = false;
			const events = await attempt(poller.poll(bold, state));
			if (!(events instanceof Failure)) return events;
			if (!mayKeepQuiet || !isNoMistake(context, events)) throw events;
			memory.keptQuiet = true;
			poller.begin(state);
			const { message } = await explainFor(bold.host, events);
			context.logger.warn(`Bold Polling Trigger will try again at its next poll. ${message}`);
			return [];
		});
	};

	for (const part of registration) known.add(part);
	const halted: Halt = () => (Date.now() > deadline ? OUT_OF_TIME : undefined);
	return await withBold(context, work, isFirst ? EDITOR_MAX_WAIT_SECONDS : undefined, halted);
}

/**
 * A registration's first poll is its activation, and n8n gives up for good on a trigger whose
 * activation keeps failing. That is of use only to someone who publishes with a wrong setting. To
 * n8n's poll scheduler every poll is a first one, which is why two in a row are never kept quiet.
 */
function isNoMistake(context: IPollFunctions, failure: Failure): boolean {
	const isUnattended = ['init', 'leadershipChange'].includes(context.getActivationMode());
	return isUnattended || failure.facts.passing === true;
}
