/** What a second send of a request would do. `Endpoint.repeat` explains the last three. */
export type Effect = 'read' | 'write' | 'harmless' | 'doubles' | 'acts';

export type Trouble =
	/** Bold refused it as one too many. */
	| 'limited'
	/** The connection never opened. */
	| 'notSent'
	/** A 5xx, a time-out or a broken connection, so it may have been carried out. */
	| 'unanswered'
	/** Bold answered with a success status, and did not confirm. */
	| 'unconfirmed';

export interface FailedSend {
	trouble: Trouble;
	effect: Effect;
}

export type Resend = 'whenLimitLifts' | 'shortly' | 'onRetryOnFail' | 'never';

/** The one place that decides whether a request is sent again. A failure without `send` did no harm. */
export function whenToResend(send: FailedSend | undefined): Resend {
	if (!send) return 'onRetryOnFail';
	const { trouble, effect } = send;
	const mayHaveHappened = trouble === 'unanswered' || trouble === 'unconfirmed';
	if (mayHaveHappened && (effect === 'doubles' || effect === 'acts')) return 'never';
	if (effect === 'acts' || trouble === 'unconfirmed') return 'onRetryOnFail';
	if (trouble === 'limited') return 'whenLimitLifts';
	return trouble === 'unanswered' && effect === 'write' ? 'onRetryOnFail' : 'shortly';
}
