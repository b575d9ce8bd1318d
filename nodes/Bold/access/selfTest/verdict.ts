import type { SignIn } from './signIn';
import type { Step } from './trial';

const FAILS = 'does not work';

const UNSEEN = 'nobody has yet seen whom a code signs in, so hand out none';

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

/** Onboarding is judged as it comes, which is with the route Automatic. */
export function verdictOnSignIn({ routeToUse, ...routes }: SignIn): string {
	const { Automatic } = routes;
	const wrong = Object.entries(routes).flatMap(([name, { result }]) =>
		result === 'someone else' ? name : [],
	);
	if (Automatic.result === 'the right person')
		return wrong.length > 0
			? `works: keep the default route, since ${wrong.join(' and ')} signs in someone else`
			: 'works';
	const cause =
		Automatic.result === 'someone else'
			? 'a code of the default route signs in someone else'
			: 'the default route signs nobody in';
	if (routeToUse in routes)
		return `${FAILS}: ${cause}. In Authorization › Create, set the option 'Route' to '${routeToUse}'`;
	if (wrong.length > 0) return `${FAILS}: a code signs in someone else. Hand out no code`;
	const untried = Object.values(routes).find(({ result }) => result === 'not tried');
	return untried ? `not tried: ${UNSEEN}. ${untried.why}` : `${FAILS}: ${Automatic.why}`;
}
