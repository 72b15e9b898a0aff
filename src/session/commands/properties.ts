import type { Described } from '../../catalog/entries.js';
import { SparkError } from '../../errors/spark-error.js';
import type { PropertyChange } from '../../syntax/alteration.js';

/** The properties that have a clause of their own, or that only the catalog sets. */
const RESERVED = {
  TABLE: ['provider', 'location', 'owner', 'external', 'is_managed_location'],
  NAMESPACE: ['location', 'owner'],
};

type Owner = keyof typeof RESERVED;

/** As in Spark, the property `comment` is the comment. */
export function described(given: Partial<Described>, owner: Owner): Described {
  const { comment = given.comment, ...properties }: Partial<Described['properties']> = {
    ...given.properties,
  };
  checkUnreserved(Object.keys(properties), owner);
  return { comment, properties: properties as Described['properties'] };
}

export function withProperties(
  { comment, properties }: Described,
  change: PropertyChange,
  owner: Owner,
): Described {
  switch (change.kind) {
    case 'setComment':
      return { comment: change.comment, properties };
    case 'setProperties':
      return described({ comment, properties: { ...properties, ...change.properties } }, owner);
    case 'unsetProperties': {
      const { keys } = change;
      checkUnreserved(keys, owner);
      const kept = Object.entries(properties).filter(([key]) => !keys.includes(key));
      return {
        comment: keys.includes('comment') ? undefined : comment,
        properties: Object.fromEntries(kept),
      };
    }
  }
}

function checkUnreserved(keys: readonly string[], owner: Owner): void {
  const reserved = keys.find((key) => RESERVED[owner].includes(key));
  if (reserved === undefined) return;
  const message = `The property ${reserved} is reserved. Use its own clause, if it has one.`;
  throw new SparkError(`UNSUPPORTED_FEATURE.SET_${owner}_PROPERTY`, message);
}
