import type { SignIn } from './signIn';
import type { Step } from './trial';

const FAILS = 'does not work';

const UNSEEN = 'nobody has yet seen whom a code signs in, so hand out none';
const useRoute = (route: string): string =>
	`In Authorization › Create, set the option 'Route' to '${route}'`;

/** A run that could try no job has not passed. */
export function hasPassed(verdicts: string[]): boolean {
	const some = (word: string): boolean => verdicts.some((verdict) => verdict.startsWith(word));
	return some('works') && !some(FAILS);
}

export function verdictOn(steps: Step[]): string {
	const failed = steps.find(({ result }) => result === 'unexpected');
	if (failed) return `${FAILS}: ${failed.step}. ${failed.detail}`;
	const skipped = steps.find(({ result, isOptional }) => result === 'not tried' && !isOptional);
	return skipped ? `not tried: ${skipped.detail}` : 'works';
}

/** Onboarding is judged as it comes, which is with the route Integration. */
export function verdictOnSignIn({ Integration, Impersonate }: SignIn): string {
	const routes = [Integration, Impersonate];
	if (Integration.result === 'the right person') {
		return Impersonate.result === 'someone else'
			? `${FAILS}: a code of the route Impersonate signs in someone else. ${useRoute('Integration')}`
			: 'works: use the route Integration';
	}
	const isOtherRight = Impersonate.result === 'the right person';
	if (Integration.result === 'someone else')
		return `${FAILS}: a code of the default route signs in someone else. ${isOtherRight ? useRoute('Impersonate') : 'Hand out no code'}`;
	if (isOtherRight)
		return `${FAILS}: the default route signs nobody in. ${Integration.why}. ${useRoute('Impersonate')}`;
	if (Impersonate.result === 'someone else')
		return `${FAILS}: a code signs in someone else. Hand out no code`;
	const untried = routes.find(({ result }) => result === 'not tried');
	return untried ? `not tried: ${UNSEEN}. ${untried.why}` : `${FAILS}: ${Integration.why}`;
}
