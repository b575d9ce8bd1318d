import { randomBytes } from 'node:crypto';
import type { BoldClient } from '../../transport/client';
import { attempt, Failure, isPermanentFailure } from '../../transport/failure';

export type Job = 'onboarding' | 'group' | 'bookings' | 'revoking' | 'review';
export type RecordKind = 'user' | 'group' | 'share';

export interface Step {
	jobs: Job[];
	step: string;
	route: string;
	result: 'as expected' | 'unexpected' | 'not tried';
	detail?: string;
	/** Its jobs count as working when this step could not be tried. */
	isOptional?: boolean;
}

type Work<T> = (bold: BoldClient) => Promise<T>;

/** One run of the self-test: its steps, what Bold showed, and the records that it has made. */
export class Trial {
	/** This is in the name or email of every record, so that they can be found in Bold's portal. */
	readonly name = `n8n-self-test-${randomBytes(4).toString('hex')}`;
	readonly email = `${this.name}@example.com`;
	readonly booking = { list: '', reference: this.name };
	readonly steps: Step[] = [];
	readonly readings: Record<string, string> = {};
	readonly made: Record<RecordKind, Set<number>> = {
		user: new Set(),
		group: new Set(),
		share: new Set(),
	};
	/** The kinds of which Bold may hold a record whose ID never came back. */
	readonly perhapsMade = new Set<RecordKind>();

	/** The routes whose sign-in may still be valid. */
	readonly stillSignedIn: string[] = [];

	/** These are kept out of the report, since a lock is often named after a person or an address. */
	lockNames: string[] = [];

	/** Each client starts with an empty cache, so that a step reads what the last one wrote. */
	constructor(readonly newClient: () => BoldClient) {}

	/** Gives the work's result, or nothing if it failed or could not be tried. */
	async step<T>(
		jobs: Job[],
		step: string,
		route: string,
		work: Work<T>,
		isOptional = false,
	): Promise<T | undefined> {
		const outcome = await attempt(work(this.newClient()));
		const result = !(outcome instanceof Failure)
			? 'as expected'
			: isNotTried(outcome)
				? 'not tried'
				: 'unexpected';
		const detail = outcome instanceof Failure ? this.publicTextOf(outcome) : undefined;
		this.steps.push({ jobs, step, route, result, detail, isOptional });
		return outcome instanceof Failure ? undefined : outcome;
	}

	/**
	 * Notes how Bold answers one of the questions that its documents leave open. A failure here
	 * counts against no job.
	 */
	async ask(question: string, work: Work<string | false | undefined>): Promise<void> {
		const reading = await attempt(work(this.newClient()));
		this.readings[question] = (!(reading instanceof Failure) && reading) || 'not known';
	}

	/**
	 * Gives only our own message and advice. Bold's text could hold a name or a secret, and the report is meant
	 * to be shared.
	 */
	publicTextOf({ message, info }: Failure): string {
		const whole = info.advice ? `${message}. ${info.advice}` : message;
		return this.lockNames.reduce((text, name) => text.replaceAll(`(${name})`, '(a lock)'), whole);
	}

	/**
	 * Runs a write that makes records of these kinds, and notes when it may have made one without
	 * saying so.
	 */
	async making<T>(kinds: RecordKind[], write: Promise<T>): Promise<T> {
		const outcome = await attempt(write);
		if (!(outcome instanceof Failure)) return outcome;
		const mayHaveReachedBold = outcome.info.status ?? outcome.info.unconfirmed;
		// A job of several writes can be refused after its first.
		if (kinds.length > 1 || (mayHaveReachedBold && !isPermanentFailure(outcome)))
			for (const kind of kinds) this.perhapsMade.add(kind);
		throw outcome;
	}
}

/** Ends a step as not tried when something that it needs is missing. */
export function need<T>(value: T | undefined, what: string): T {
	if (value !== undefined) return value;
	throw new Failure(`It needs ${what}`, { code: 'NotTried' });
}

/** Ends a step as unexpected, unless Bold's answer is as it should be. */
export function expectThat(isSo: unknown, otherwise: string): void {
	if (!isSo) throw new Failure(otherwise, { code: 'UnexpectedReply' });
}

export function isNotTried({ info }: Failure): boolean {
	return ['NotTried', 'InvalidInput', 'InvalidCredential', 'WrongCredential'].includes(
		info.code ?? '',
	);
}
