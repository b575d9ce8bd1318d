import type { Json } from './http';
import { DOORS, ORGANIZATION_ID, type Row, type Store } from './store';

/** A share that another app made, for the front door unless `terms` say otherwise. */
export function addShare(store: Store, receiver: Json, terms: Json = {}): number {
	const source = { device: { id: DOORS.front, name: 'Front door' } };
	return store.add(store.shares, { source, receiver, ...terms });
}

/** A user group that another app made. */
export function addGroup(store: Store, name: string, members: number[] = []): number {
	return store.add(store.userGroups, {
		name,
		organizationId: ORGANIZATION_ID,
		members: new Set(members),
	});
}

/** Whether a share opens its door now or later, by the clock at that door. */
function isLive(store: Store, { source, endDate, endTime }: Row): boolean {
	const timeZone = String(store.devices.get(Object(source).device?.id)?.timeZone ?? 'UTC');
	const now = new Date(Date.now()).toLocaleString('sv', { timeZone });
	return !endDate || `${endDate} ${endTime ?? '23:59:59'}` > now;
}

export function liveShares(store: Store): Row[] {
	return [...store.shares.values()].filter((share) => isLive(store, share));
}

/** The doors that open for a user, now or later. */
export function doorsOf(store: Store, userId: number): number[] {
	if (!store.users.has(userId)) return [];
	return [...store.devices.keys()].filter(
		(deviceId) =>
			store.users.get(userId)?.superUser ||
			sharesFor(store, userId, deviceId).some((share) =>
				isLive(store, { ...share, source: { device: { id: deviceId } } }),
			),
	);
}

function sharesFor(store: Store, userId: number, deviceId: number): Row[] {
	return [...store.shares.values()].filter(({ source, receiver }) => {
		const { user, userGroup } = Object(receiver);
		const { device, deviceGroup } = Object(source);
		return (
			(user?.id === userId || store.userGroups.get(userGroup?.id)?.members.has(userId)) &&
			(device?.id === deviceId || store.deviceGroups.get(deviceGroup?.id)?.members.has(deviceId))
		);
	});
}

/** What Bold does not say of a schedule. */
export interface ScheduleReading {
	isTheRightWeek: boolean;
	dailyIgnoresItsDay: boolean;
}

/** Whether the lock lets a user in at an instant. */
export function opensAt(
	store: Store,
	userId: number,
	deviceId: number,
	instant: number,
	reading: ScheduleReading,
): boolean {
	const timeZone = String(store.devices.get(deviceId)?.timeZone);
	const now = new Date(instant).toLocaleString('sv', { timeZone });
	const weekday = new Date(instant).toLocaleString('en', { timeZone, weekday: 'long' });
	const fits = (entry: unknown): boolean => {
		const { dayOfWeek, recurrence, period = { startTime: '00', endTime: '24' } } = Object(entry);
		if (recurrence === 'BiWeekly' && !reading.isTheRightWeek) return false;
		const isToday = dayOfWeek === weekday || (recurrence === 'Daily' && reading.dailyIgnoresItsDay);
		return isToday && period.startTime <= now.slice(11) && now.slice(11) < period.endTime;
	};
	return (
		Boolean(store.users.get(userId)?.superUser) ||
		sharesFor(store, userId, deviceId).some(
			({ startDate, startTime, endDate, endTime, schedule }) =>
				(!startDate || `${startDate} ${startTime}` <= now) &&
				(!endDate || now < `${endDate} ${endTime}`) &&
				(!Array.isArray(schedule) || schedule.length === 0 || schedule.some(fits)),
		)
	);
}

/** The live shares that a web key or an invitation leads to. */
export function sharesBehind(store: Store, link: string): Row[] {
	return liveShares(store).filter(({ webKey, receiver }) => {
		const user = store.users.get(Object(receiver).user?.id);
		return user && (webKey === link || Object(user.invitation).url === link);
	});
}

/** What a guest does with an invitation in Bold's app. */
export function acceptInvitation(store: Store, userId: number, account: Json = {}): void {
	Object.assign(store.users.get(userId) ?? {}, {
		registered: true,
		account: { id: store.nextId(), ...account },
		invitation: undefined,
	});
}
