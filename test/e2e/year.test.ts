import fc from 'fast-check';
import { Plans } from '../../scripts/n8n/plans';
import { boldStep, builtInStep, chain } from '../../scripts/n8n/workflow';
import { day } from '../engine/support/days';
import { addClub, CLUB_DOORS, clubFile, clubMember } from '../sandbox/club';
import { addGroup, addShare, doorsOf } from '../sandbox/doors';
import { useStage } from '../support/stage';

const real = useStage();
const OUTAGE = { from: 150, to: 153 };
const PLANS = Object.keys(CLUB_DOORS);

test('through twelve months of the plans example, whoever is out and has a door was named, and a quiet night sends nothing', async () => {
	const { api, sandbox, stage } = real;
	const { store } = sandbox;
	const draws = fc.sample(fc.noBias(fc.nat(9999)), { seed: 2703, numRuns: 2000 });
	const pick = (some) => some[draws.pop() % some.length];
	const people = addClub(store, 90, 75);
	const groups = [...store.userGroups.values()];
	for (const group of groups) group.admins = new Set([...group.members].slice(-3));
	for (const { userId } of people.slice(0, 75).filter((_, at) => at % 6 === 0))
		addShare(store, { user: { id: userId } });
	const blockGroup = store.userGroups.get(addGroup(store, 'Blocked (n8n)'));
	const plans = await Plans.on(stage, { userKind: 'invited' });

	// n8n has the real clock, so a last day is written by how far off it is. It keeps a day clear of any time zone.
	let today = 0;
	const endsOf = ({ lastDay }) =>
		lastDay === undefined ? '' : day(lastDay - today + (lastDay < today ? -1 : 1));
	const usersOf = (person) =>
		[...store.users.values()].filter((user) => user.externalId === person.id);
	const isBlocked = (person) => usersOf(person).some(({ id }) => blockGroup.members.has(id));
	const isIn = (person) => !isBlocked(person) && !(person.lastDay < today);
	// An admin keeps their group through a change of plan.
	const mayMove = (person) =>
		isIn(person) && !groups.some(({ admins }) => admins.has(person.userId));
	const doorsOfPerson = (person) => usersOf(person).flatMap(({ id }) => doorsOf(store, id));
	const memberships = () => JSON.stringify(groups.map(({ members }) => [...members].sort()));
	const writeList = () =>
		sandbox.files.set('/plans.csv', clubFile(people.map((one) => ({ ...one, ends: endsOf(one) }))));
	const post = ({ id, firstName, lastName, email, plan, ...rest }) =>
		plans.post({ id, firstName, lastName, email, plan, ends: endsOf(rest) });
	const posting = (fits, change) => async () => {
		const person = pick(people.filter(fits));
		if (person) await post(Object.assign(person, change(person)));
	};
	const revoke = async (value) => {
		const step = boldStep('Revoke', {
			resource: 'user',
			operation: 'revokeAccess',
			userId: { __rl: true, mode: 'id', value },
		});
		await api.run(
			await stage.add(chain('Revoke', [builtInStep('Start', 'manualTrigger', 1), step])),
			'Start',
		);
	};
	const events = [
		() => post(people[people.push(clubMember(people.length)) - 1]),
		posting(mayMove, () => ({ plan: pick(PLANS) })),
		posting(isIn, ({ id }) => ({ email: `${id}.${today}@example.com`.toLowerCase() })),
		...Array(2).fill(
			posting(
				({ lastDay }) => lastDay < today,
				() => ({ lastDay: undefined }),
			),
		),
		// These come by the list alone, or from staff in Bold's portal.
		() => void (pick(people.filter(mayMove)).plan = pick(PLANS)),
		() =>
			blockGroup.members.add(
				usersOf(pick(people.filter((one) => isIn(one) && usersOf(one)[0])))[0].id,
			),
		() => blockGroup.members.delete(pick([...blockGroup.members])),
		...Array(12).fill(() => undefined),
	];

	writeList();
	await plans.runOnceWith({ acceptMatches: true });
	const told = new Set();
	const seen = {
		quietNights: 0,
		outWithDoor: 0,
		blockedWithDoor: 0,
		adminsRemoved: 0,
		failedNights: 0,
	};
	for (; today < 365; today++) {
		const isDown = today >= OUTAGE.from && today < OUTAGE.to;
		// A tenth of the members give notice for the end of each month.
		if (today % 30 === 10)
			for (const person of people
				.filter(isIn)
				.filter((_, at) => at % 10 === Math.floor(today / 30) % 10))
				person.lastDay = today + 19;
		if (!isDown) await pick(events)();
		writeList();
		const before = memberships();
		sandbox.fault = ({ path }) =>
			isDown && path !== '/plans.csv' ? { play: { status: 403 } } : undefined;
		const [message = '', ...more] = await plans.runNightly();
		sandbox.fault = undefined;
		expect(more).toEqual([]);
		if (isDown) {
			seen.failedNights += Number(message.startsWith('Failed: '));
			continue;
		}

		const blockedWithDoor = people.filter(
			(person) => isBlocked(person) && doorsOfPerson(person)[0],
		);
		expect([today, message !== '']).toEqual([
			today,
			memberships() !== before || blockedWithDoor.length > 0,
		]);
		for (const person of people) {
			const doors = doorsOfPerson(person);
			if (isIn(person)) {
				told.delete(person);
				expect([
					today,
					usersOf(person).length,
					doors.filter((id) => Object.values(CLUB_DOORS).includes(id)),
				]).toEqual([today, 1, [CLUB_DOORS[person.plan]]]);
				continue;
			}
			if (new RegExp(`${person.lastName}\\b.*(Still open|still has)`).test(message))
				told.add(person);
			expect([today, person.id, doors.length === 0 || told.has(person)]).toEqual([
				today,
				person.id,
				true,
			]);
			seen.outWithDoor += Number(doors.length > 0);
			seen.adminsRemoved += Number(groups.some(({ admins }) => admins.has(person.userId)));
		}
		for (const [, userId] of message.matchAll(/Revoke Access for user (\d+)/g))
			await revoke(userId);
		seen.quietNights += Number(message === '');
		seen.blockedWithDoor += blockedWithDoor.length;
	}
	expect(seen.failedNights).toBe(OUTAGE.to - OUTAGE.from);
	expect(seen.quietNights).toBeGreaterThan(250);
	expect(Object.values(seen)).not.toContain(0);
}, 900_000);
