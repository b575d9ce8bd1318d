import type { IDataObject, IPollFunctions } from 'n8n-workflow';
import type { BoldClient } from '../transport/client';
import { attempt, Failure } from '../transport/failure';
import { EDITOR_MAX_WAIT_SECONDS, explainFor, withBold } from '../transport/host';
import { now, type Halt } from '../transport/waiting';
import { PollMemory } from './pollMemory';

export interface Poller<T> {
	poll(bold: BoldClient, state: IDataObject): Promise<T[]>;
	/** Notes when watching began, for a first poll that could not reach Bold. */
	begin(state: IDataObject): void;
}

const OUT_OF_TIME = new Failure('The poll took longer than n8n allows', {
	code: 'OutOfTime',
	advice: "Lower 'Look Back (Minutes)', or watch fewer devices.",
	isTemporary: true,
	halted: true,
});

/** The contexts and static data that have polled before. n8n makes new ones at each activation. */
const known = new WeakSet<object>();

/** One poll of a published trigger. */
export async function runPoll<T>(context: IPollFunctions, poller: Poller<T>): Promise<T[]> {
	const staticData = context.getWorkflowStaticData('node');
	const registration = [context, staticData];
	const isFirst = !registration.some((part) => known.has(part));

	const deadline = now() + context.getPollBudgetMs();

	const work = async (bold: BoldClient): Promise<T[]> => {
		const { id, name } = context.getNode();
		const { identity } = await bold.credential();
		const memory = PollMemory.of([context.getWorkflow().id, id, name, identity]);
		return await memory.advance(staticData, async (state) => {
			const mayHideFailure = isFirst && !memory.hidFailure;
			memory.hidFailure = false;
			const events = await attempt(poller.poll(bold, state));
			if (!(events instanceof Failure)) return events;
			if (!mayHideFailure || !shouldStayPublished(context, events)) throw events;
			memory.hidFailure = true;
			poller.begin(state);
			const { message } = await explainFor(bold.host, events);
			context.logger.warn(`Bold Polling Trigger will try again at its next poll. ${message}`);
			return [];
		});
	};

	for (const part of registration) known.add(part);
	const halted: Halt = () => (now() > deadline ? OUT_OF_TIME : undefined);
	return await withBold(context, work, isFirst ? EDITOR_MAX_WAIT_SECONDS : undefined, halted);
}

/**
 * n8n runs a first poll to activate a trigger, and switches the trigger off if that keeps failing.
 * That helps someone who publishes with a wrong setting. After a restart or in an outage it only does
 * harm, so the failure is logged instead. With n8n's poll scheduler every poll looks like a first one,
 * so two failures in a row are never hidden.
 */
function shouldStayPublished(context: IPollFunctions, failure: Failure): boolean {
	const isUnattended = ['init', 'leadershipChange'].includes(context.getActivationMode());
	return isUnattended || failure.info.isTemporary === true;
}
