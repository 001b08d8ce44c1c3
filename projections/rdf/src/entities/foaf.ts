import type { PublicEntity } from '#libs/access';
import { classesOfEntity } from '#libs/crm';
import { iriOf, textOf } from '#libs/rdf';
import { chosenNameOf, plainFormOf, type Preference } from '#libs/vault';
import { named, type Statements } from '../publishing/statements.js';

/** FOAF's persons may be imaginary, but an animal is only an agent. */
export function personStatements(description: PublicEntity['description'], preference: Preference): Statements {
  const name = chosenNameOf(description, preference);
  const isAnimal = classesOfEntity(description).includes('E20_Biological_Object');
  const parts = name.secondary &&
    !isAnimal && {
      'foaf:familyName': textOf(name.main, name.lang),
      'foaf:givenName': textOf(name.secondary, name.lang),
    };
  return {
    'rdf:type': named(isAnimal ? 'foaf:Agent' : 'foaf:Person'),
    'foaf:name': textOf(plainFormOf(name), name.lang),
    'foaf:depiction': iriOf(description.picture),
    ...parts,
  };
}
