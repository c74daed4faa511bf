/* ik-core: full-body IK for humanoid characters. MIT OR Apache-2.0.
 *
 * - A call that can fail returns an IkStatus. On failure it changes nothing, and ik_last_error() says why.
 * - A pointer must be null, which gives IK_STATUS_NULL_ARGUMENT, or point to a live value of its type.
 * - What a *_new or *_from_json call makes is released by the matching *_free, in any order.
 * - Threads may share whatever they pass as const. Calls that succeed allocate only to make or load something, or
 *   the first time that names are asked for.
 * - A result struct grows only at its end, and a *_sized call fills as much of it as your header knows.
 */

#ifndef IK_CORE_H
#define IK_CORE_H

/* Made by cbindgen. To renew it: UPDATE_HEADER=1 cargo test -p ik-core-capi --test header */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Marks every function. Define IK_SHARED when linking the shared library, or define IK_API yourself. */
#ifndef IK_API
#if defined(IK_SHARED) && defined(_WIN32)
#define IK_API __declspec(dllimport)
#elif defined(IK_SHARED) && defined(__GNUC__)
#define IK_API __attribute__((visibility("default")))
#else
#define IK_API
#endif
#endif

// The most corners that a support area has.
#define IK_MAX_SUPPORT_CORNERS 24

// The most points that ik_state_contact_markers gives.
#define IK_MAX_CONTACT_MARKERS 6

// Rises whenever calls or fields are added. Nothing is ever removed or changed.
#define IK_ABI_VERSION 5

// Stands for no joint: the parent of a root, or the joint of a virtual node.
#define IK_NO_JOINT -1

// A stack of this size is enough for any call of a frame, in an optimized build.
#define IK_STACK_BYTES 131072

#define IK_PART_COUNT 11

// The outcome of a call.
typedef enum IkStatus {
  IK_STATUS_OK = 0,
  // A pointer was null.
  IK_STATUS_NULL_ARGUMENT = 1,
  // An id, an index or a number is outside its range, or a property's value is of the wrong type.
  IK_STATUS_OUT_OF_RANGE = 2,
  // No node, effector or property has that name.
  IK_STATUS_UNKNOWN_NAME = 3,
  // The text is not a definition or preset that this version reads.
  IK_STATUS_BAD_JSON = 4,
  // The definition cannot be solved.
  IK_STATUS_BAD_CHARACTER = 5,
  // The character has no such node, or the engine no joint for one.
  IK_STATUS_MISSING_NODE = 6,
  // The state was made for another character.
  IK_STATUS_WRONG_CHARACTER = 7,
  // A fault in the library itself. What the call was to change may be half changed.
  IK_STATUS_INTERNAL = 8,
} IkStatus;

// What a property holds.
typedef enum IkPropertyKind {
  // On or off.
  IK_PROPERTY_KIND_BOOL = 0,
  // A whole number.
  IK_PROPERTY_KIND_INTEGER = 1,
  IK_PROPERTY_KIND_NUMBER = 2,
  // A number, or the word "auto".
  IK_PROPERTY_KIND_NUMBER_OR_AUTO = 3,
  // One of the words that ik_property_choice gives.
  IK_PROPERTY_KIND_CHOICE = 4,
} IkPropertyKind;

// What a property's number measures.
typedef enum IkUnit {
  IK_UNIT_NONE = 0,
  IK_UNIT_DEGREES = 1,
  // On a character 180 tall; it is scaled by the real height.
  IK_UNIT_CENTIMETRES = 2,
} IkUnit;

// Why an effector fell short. Later versions may add reasons.
typedef enum IkHeldBy {
  // It reached its goal.
  IK_HELD_BY_NOTHING = 0,
  // Its chain cannot extend, fold or bend that far.
  IK_HELD_BY_LIMB_LENGTH = 1,
  IK_HELD_BY_JOINT_LIMIT = 2,
  IK_HELD_BY_FLOOR = 3,
  // An effector of higher or equal rank wants something else.
  IK_HELD_BY_STRONGER_EFFECTOR = 4,
  // A solving step that it needs is off.
  IK_HELD_BY_STEP_OFF = 5,
  // Its transform is not finite, so it was ignored.
  IK_HELD_BY_NOT_FINITE = 6,
  // A Reach under 0.25, or softness, lets the goal go.
  IK_HELD_BY_WEAK_HOLD = 7,
  IK_HELD_BY_OTHER = 8,
  // The limb would pass through another part of the body.
  IK_HELD_BY_SELF_COLLISION = 9,
} IkHeldBy;

// A checked skeleton with its T-stance. It never changes.
typedef struct IkCharacter IkCharacter;

// Every effector's place and weights, the solving steps, and each limb's floor.
typedef struct IkEffectors IkEffectors;

// What ground following remembers of one character, and its last adjustment.
typedef struct IkGroundFollower IkGroundFollower;

// A value for every property.
typedef struct IkProperties IkProperties;

// How each effector fared in a solve.
typedef struct IkReport IkReport;

// Plays one character's poses on another. It never changes.
typedef struct IkRetarget IkRetarget;

// A character bound to an engine's joints, with the stance last read from them. Give each instance its own.
typedef struct IkSkeleton IkSkeleton;

// A pose of one character.
typedef struct IkState IkState;

// A pose's centre of mass and its support area, in world space.
typedef struct IkBalance {
  float centre_of_mass[3];
  // How far outside the support area that is, seen from above. Above 0, the pose is off balance.
  float overhang;
  // 0 if no sole or palm touches its floor.
  uint32_t corner_count;
  // The convex outline of those that do.
  float corners[IK_MAX_SUPPORT_CORNERS][3];
} IkBalance;

// A slot of the skeleton, such as "LeftForeArm". Look it up by name once; the number may differ between versions.
typedef struct IkNode {
  uint32_t index;
} IkNode;

// Translation, rotation and scale.
typedef struct IkTransform {
  // In the character's units.
  float translation[3];
  // A unit quaternion: x, y, z, w.
  float rotation[4];
  float scale[3];
} IkTransform;

// One of the engine's joints, and the node that it fills.
typedef struct IkJoint {
  struct IkNode node;
  // Empty where Limber stood in for a joint that the rig lacks.
  const char *name;
  // In world space.
  struct IkTransform t_stance;
} IkJoint;

// One joint of a hierarchy.
typedef struct IkSkeletonJoint {
  const char *name;
  // Its place in the same array, or IK_NO_JOINT.
  int32_t parent;
} IkSkeletonJoint;

// A handle that poses the character, such as "LeftWrist". Look it up by name once.
typedef struct IkEffector {
  uint32_t index;
} IkEffector;

// One of an effector's four weights: an IK_WEIGHT_ value.
typedef uint32_t IkWeight;

// An IK_LIMB_ value.
typedef uint32_t IkLimb;

// A floor, stair, table or wall, in world space.
typedef struct IkPlane {
  float point[3];
  // Points to the free side. Any length but 0.
  float normal[3];
} IkPlane;

// How an engine's importer has swapped, mirrored and scaled the character file's axes.
typedef struct IkEngineSpace {
  // The engine's directions of the file's X, Y and Z. Each is along another axis, and of length 1.
  float axes[3][3];
  // The engine's units in one of the file's.
  float units;
} IkEngineSpace;

// The game's ray query, in world space. `origin` and the unit `direction` are x, y and z. If a surface is within
// `max_distance`, it writes the first point hit and the normal there to `hit`, and returns true. It must not throw,
// and must leave the follower and the other arguments of the update alone.
typedef bool (*IkGroundCast)(void *user,
                             const float *origin,
                             const float *direction,
                             float max_distance,
                             struct IkPlane *hit);

// How a foot or hand stands to the ground. For one that does not follow it, everything is 0.
typedef struct IkGroundContact {
  bool follows;
  // Whether the clip has it near its floor and nearly still.
  bool planted;
  // The height of its lowest marker over the ground, if the limb reaches; negative in the ground.
  float clearance;
  // The same in the clip, over its flat floor.
  float flat_clearance;
  // Where the clip's floor now is for this limb: the surface under a planted foot.
  struct IkPlane floor;
} IkGroundContact;

// A sole or palm, as distances from the ankle or wrist in the T-stance, in the character's units.
typedef struct IkMarkers {
  // Down to the sole or palm.
  float bottom;
  // Back to the heel.
  float back;
  // Forward to the hinge at the toe or finger base.
  float middle;
  // From that hinge on to the tips.
  float front;
  // To the side of the big toe or thumb.
  float inner;
  // To the other side.
  float outer;
} IkMarkers;

// A property's value.
typedef struct IkPropertyValue {
  // A choice or "auto", never freed; null if the value is `number`.
  const char *word;
  // 1 for on and 0 for off.
  float number;
} IkPropertyValue;

// One row of the property table. Its texts are never freed.
typedef struct IkPropertyInfo {
  // The name in presets, such as "limbs.softness".
  const char *key;
  const char *label;
  const char *group;
  const char *help;
  enum IkPropertyKind kind;
  enum IkUnit unit;
  float min;
  float max;
  uint32_t choice_count;
  struct IkPropertyValue default_value;
} IkPropertyInfo;

// A 4 by 4 matrix, column after column, as in glTF. Its last row is 0, 0, 0, 1.
typedef struct IkMatrix {
  float columns[16];
} IkMatrix;

// The arguments of one ik_solve.
typedef struct IkSolveJob {
  const struct IkCharacter *character;
  struct IkState *state;
  const struct IkEffectors *effectors;
  const struct IkProperties *properties;
  // May be null.
  struct IkReport *report;
} IkSolveJob;

// How one effector fared. For one that was not active, everything is 0.
typedef struct IkEffectorReport {
  bool active;
  enum IkHeldBy held_by;
  // Where Reach Translation put the goal, in world space.
  float goal[3];
  // Where the driven point ended, in world space.
  float position[3];
  // The distance between the two.
  float miss;
  // The angle left to the rotation goal, in radians.
  float rotation_miss;
} IkEffectorReport;

// An IK_SPACE_ value.
typedef uint32_t IkSpace;

// IK_STEP_ values, combined with `|`. A chain whose step is off keeps its local transforms.
typedef uint32_t IkSteps;

// An IK_PIVOT_ value. Only wrists, hands, ankles and feet have a heel, a toe and a palm.
typedef uint32_t IkPivot;

// One of the IK_PART_ values.
typedef uint32_t IkBodyPart;

// All points within `radius` of a line, widened to `half_width` along the part's own left. It is in world space and
// the character's units.
typedef struct IkCapsule {
  // The end of the line that is nearer the hips.
  float start[3];
  float end[3];
  float radius;
  // Only the abdomen, the chest and the head use it; a limb is round.
  float half_width;
} IkCapsule;

// How far the goal lies from the node's place in the stance toward the effector.
#define IK_WEIGHT_REACH_TRANSLATION 0

// The same for rotation, and for the scale of wrists, ankles and the head.
#define IK_WEIGHT_REACH_ROTATION 1

// How far the effector moves the rest of the body once its own limb runs out.
#define IK_WEIGHT_PULL 2

// How much of its angle in the stance the joint keeps while the body is pulled.
#define IK_WEIGHT_RESIST 3

#define IK_LIMB_LEFT_ARM 0

#define IK_LIMB_RIGHT_ARM 1

#define IK_LIMB_LEFT_LEG 2

#define IK_LIMB_RIGHT_LEG 3

#define IK_SPACE_WORLD 0

// The space of the node that ik_character_parent gives.
#define IK_SPACE_LOCAL 1

#define IK_STEP_BODY_PULL (1 << 0)

#define IK_STEP_HIPS (1 << 1)

#define IK_STEP_SPINE (1 << 2)

#define IK_STEP_HEAD (1 << 3)

#define IK_STEP_LEFT_SHOULDER (1 << 4)

#define IK_STEP_RIGHT_SHOULDER (1 << 5)

#define IK_STEP_LEFT_ARM (1 << 6)

#define IK_STEP_RIGHT_ARM (1 << 7)

#define IK_STEP_LEFT_LEG (1 << 8)

#define IK_STEP_RIGHT_LEG (1 << 9)

#define IK_STEP_LEFT_HAND (1 << 10)

#define IK_STEP_RIGHT_HAND (1 << 11)

#define IK_STEP_LEFT_FOOT (1 << 12)

#define IK_STEP_RIGHT_FOOT (1 << 13)

#define IK_STEP_FEET_CONTACT (1 << 14)

#define IK_STEP_HANDS_CONTACT (1 << 15)

#define IK_STEP_LEFT_ARM_STRETCH (1 << 16)

#define IK_STEP_RIGHT_ARM_STRETCH (1 << 17)

#define IK_STEP_LEFT_LEG_STRETCH (1 << 18)

#define IK_STEP_RIGHT_LEG_STRETCH (1 << 19)

#define IK_STEP_SPINE_STRETCH (1 << 20)

#define IK_STEP_NECK_STRETCH (1 << 21)

#define IK_STEP_ROLL_EXTRACTION (1 << 22)

#define IK_STEP_HABITS (1 << 23)

#define IK_STEP_BALANCE (1 << 24)

#define IK_STEP_SELF_COLLISION (1 << 25)

#define IK_STEP_ALL ((1 << 26) - 1)

// The point that the effector drives.
#define IK_PIVOT_NONE 0

// The back edge of the sole or the palm.
#define IK_PIVOT_HEEL 1

// The tips of the toes or the fingers.
#define IK_PIVOT_TOE 2

// The middle of the palm, or of the sole behind the toes.
#define IK_PIVOT_PALM 3

#define IK_PART_ABDOMEN 0

#define IK_PART_CHEST 1

#define IK_PART_HEAD 2

#define IK_PART_LEFT_UPPER_ARM 3

#define IK_PART_LEFT_FOREARM 4

#define IK_PART_RIGHT_UPPER_ARM 5

#define IK_PART_RIGHT_FOREARM 6

#define IK_PART_LEFT_THIGH 7

#define IK_PART_LEFT_SHIN 8

#define IK_PART_RIGHT_THIGH 9

#define IK_PART_RIGHT_SHIN 10

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Weighs `state` on the floors of `effectors`, be "balance.enabled" on or off. Pass `sizeof *out`.
IK_API
enum IkStatus ik_state_balance_sized(const struct IkState *state,
                                     const struct IkCharacter *character,
                                     const struct IkEffectors *effectors,
                                     const struct IkProperties *properties,
                                     struct IkBalance *out,
                                     size_t size);

// Makes a character from a definition that Limber exported with its T-stance: `length` bytes of UTF-8 JSON.
IK_API enum IkStatus ik_character_from_json(const char *json, size_t length, struct IkCharacter **out);

// Makes a character from `count` joints in any order. `height` is from sole to crown; 0 has it estimated.
IK_API
enum IkStatus ik_character_new(const struct IkJoint *joints,
                               size_t count,
                               float height,
                               struct IkCharacter **out);

// Null is allowed.
IK_API void ik_character_free(struct IkCharacter *character);

// How many nodes the character has.
IK_API enum IkStatus ik_character_joint_count(const struct IkCharacter *character, uint32_t *out);

// The character's joints from 0 on, parents first. The name lasts as long as the character.
IK_API enum IkStatus ik_character_joint(const struct IkCharacter *character, uint32_t index, struct IkJoint *out);

// Sole to crown, in the character's units.
IK_API enum IkStatus ik_character_height(const struct IkCharacter *character, float *out);

// The place in ik_character_joint's list of the nearest node above the one at `index`; IK_NO_JOINT for the first.
IK_API enum IkStatus ik_character_parent(const struct IkCharacter *character, uint32_t index, int32_t *out);

// How many joints of the character's file its definition lists, whether they fill a node or not.
IK_API enum IkStatus ik_character_file_joint_count(const struct IkCharacter *character, uint32_t *out);

// The file's joints from 0 on, parents first. The name lasts as long as the character.
IK_API
enum IkStatus ik_character_file_joint(const struct IkCharacter *character,
                                      uint32_t index,
                                      struct IkSkeletonJoint *out);

// Makes a set with all weights 0 and all steps on.
IK_API enum IkStatus ik_effectors_new(struct IkEffectors **out);

// Null is allowed.
IK_API void ik_effectors_free(struct IkEffectors *effectors);

// Puts every effector on what it drives in `state`, or on its pivot, and leaves the weights alone.
IK_API
enum IkStatus ik_effectors_match_state(struct IkEffectors *effectors,
                                       const struct IkCharacter *character,
                                       const struct IkState *state,
                                       const struct IkProperties *properties);

// Places an effector: translation in world space; rotation and scale normalized, which is identity in the T-stance.
// One that is not finite is ignored by a solve, and reported.
IK_API
enum IkStatus ik_effectors_set_transform(struct IkEffectors *effectors,
                                         struct IkEffector effector,
                                         const struct IkTransform *transform);

// An effector's place, with normalized rotation and scale.
IK_API
enum IkStatus ik_effectors_get_transform(const struct IkEffectors *effectors,
                                         struct IkEffector effector,
                                         struct IkTransform *out);

// Places an effector, given the world rotation and scale that the joint itself should have.
IK_API
enum IkStatus ik_effectors_set_joint_transform(struct IkEffectors *effectors,
                                               const struct IkCharacter *character,
                                               struct IkEffector effector,
                                               const struct IkTransform *transform);

// An effector's place, with the world rotation and scale that it asks of the joint itself.
IK_API
enum IkStatus ik_effectors_get_joint_transform(const struct IkEffectors *effectors,
                                               const struct IkCharacter *character,
                                               struct IkEffector effector,
                                               struct IkTransform *out);

// Sets Reach, Pull or Resist to a value from 0 to 1.
IK_API
enum IkStatus ik_effectors_set_weight(struct IkEffectors *effectors,
                                      struct IkEffector effector,
                                      IkWeight weight,
                                      float value);

// An effector's Reach, Pull or Resist.
IK_API
enum IkStatus ik_effectors_get_weight(const struct IkEffectors *effectors,
                                      struct IkEffector effector,
                                      IkWeight weight,
                                      float *out);

// Gives a limb a floor of its own.
IK_API enum IkStatus ik_effectors_set_floor(struct IkEffectors *effectors, IkLimb limb, const struct IkPlane *floor);

// Gives a limb the default floor again: through the origin, facing the character's up.
IK_API enum IkStatus ik_effectors_reset_floor(struct IkEffectors *effectors, IkLimb limb);

// Unity's, for a file in metres with +Y up: left-handed, with X mirrored.
IK_API struct IkEngineSpace ik_space_unity(void);

// Unreal's, for a file in metres with +Y up: left-handed, with Y and Z swapped, in centimetres.
IK_API struct IkEngineSpace ik_space_unreal(void);

// Converts `count` local or world transforms, in place, from the engine's space to the file's.
IK_API
enum IkStatus ik_transforms_from_engine(struct IkEngineSpace space,
                                        struct IkTransform *transforms,
                                        size_t count);

// Converts `count` local or world transforms, in place, from the file's space to the engine's.
IK_API enum IkStatus ik_transforms_to_engine(struct IkEngineSpace space, struct IkTransform *transforms, size_t count);

// Converts three floats, in place, from the engine's space to the file's. A direction or a normal converts alike, and
// is then no longer of unit length.
IK_API enum IkStatus ik_point_from_engine(struct IkEngineSpace space, float *point);

// The same from the file's space to the engine's.
IK_API enum IkStatus ik_point_to_engine(struct IkEngineSpace space, float *point);

// Makes a follower with no past. Each character in the game needs its own.
IK_API enum IkStatus ik_ground_new(struct IkGroundFollower **out);

// Null is allowed.
IK_API void ik_ground_free(struct IkGroundFollower *follower);

// Forgets the past, as after a cut or a teleport.
IK_API enum IkStatus ik_ground_reset(struct IkGroundFollower *follower);

// Makes `follower` the same as `source`, to roll back or to keep an earlier frame.
IK_API enum IkStatus ik_ground_copy(struct IkGroundFollower *follower, const struct IkGroundFollower *source);

// Advances by `seconds`, and works out what to add to `stance`: the clip's pose in world space, travel included.
// `floor` is x, y and z of a point on the flat floor that it stands on, such as the character's root. `user` goes to
// `cast`, and alone may be null. It needs "ground.enabled". A step that is not above 0 repeats the last adjustment.
IK_API
enum IkStatus ik_ground_update(struct IkGroundFollower *follower,
                               const struct IkCharacter *character,
                               const struct IkState *stance,
                               const struct IkProperties *properties,
                               IkGroundCast cast,
                               void *user,
                               const float *floor,
                               float seconds);

// Puts the last adjustment on `state`, and gives `effectors` a floor for each limb. Match the effectors after this.
// `effectors` alone may be null.
IK_API
enum IkStatus ik_ground_apply(const struct IkGroundFollower *follower,
                              const struct IkCharacter *character,
                              struct IkState *state,
                              struct IkEffectors *effectors);

// As ik_ground_apply, for a time `share` (0 to 1) of the way from one follower's last update to another's.
IK_API
enum IkStatus ik_ground_apply_between(const struct IkGroundFollower *earlier,
                                      const struct IkGroundFollower *later,
                                      float share,
                                      const struct IkCharacter *character,
                                      struct IkState *state,
                                      struct IkEffectors *effectors);

// How a limb stood to the ground in the last update. Pass `sizeof *out`.
IK_API
enum IkStatus ik_ground_contact_sized(const struct IkGroundFollower *follower,
                                      IkLimb limb,
                                      struct IkGroundContact *out,
                                      size_t size);

// A limb's markers: the definition's, or an estimate.
IK_API enum IkStatus ik_character_markers(const struct IkCharacter *character, IkLimb limb, struct IkMarkers *out);

// Makes a character like `character`, with other markers on one limb. It needs states and skeletons of its own.
IK_API
enum IkStatus ik_character_with_markers(const struct IkCharacter *character,
                                        IkLimb limb,
                                        const struct IkMarkers *markers,
                                        struct IkCharacter **out);

// Where a limb's markers are in `state`: `count` points of x, y and z in world space, in pairs from the heel forward.
// `points` has room for 3 * IK_MAX_CONTACT_MARKERS numbers.
IK_API
enum IkStatus ik_state_contact_markers(const struct IkState *state,
                                       const struct IkCharacter *character,
                                       const struct IkProperties *properties,
                                       IkLimb limb,
                                       float *points,
                                       uint32_t *count);

// The library's version, such as "0.1.0".
IK_API const char *ik_version(void);

// The library's IK_ABI_VERSION. A program needs one at least as high as its header's.
IK_API uint32_t ik_abi_version(void);

// Finds a node by its name in a definition.
IK_API enum IkStatus ik_node_from_name(const char *name, struct IkNode *out);

// A node's name, which is never freed.
IK_API enum IkStatus ik_node_name(struct IkNode node, const char **out);

// Finds an effector by its name in a preset.
IK_API enum IkStatus ik_effector_from_name(const char *name, struct IkEffector *out);

// An effector's name, which is never freed.
IK_API enum IkStatus ik_effector_name(struct IkEffector effector, const char **out);

// How many effectors there are. Their indices run from 0.
IK_API uint32_t ik_effector_count(void);

// Makes a set with every property at its default.
IK_API enum IkStatus ik_properties_new(struct IkProperties **out);

// Null is allowed.
IK_API void ik_properties_free(struct IkProperties *properties);

// Reads a preset that Limber exported: `length` bytes of UTF-8 JSON. It replaces every property, and the steps and
// all weights of `effectors`.
IK_API
enum IkStatus ik_load_preset(const char *json,
                             size_t length,
                             struct IkEffectors *effectors,
                             struct IkProperties *properties);

// Switches a property on or off.
IK_API enum IkStatus ik_properties_set_bool(struct IkProperties *properties, const char *key, bool value);

// Sets a property to a number, whole or not.
IK_API enum IkStatus ik_properties_set_number(struct IkProperties *properties, const char *key, float value);

// Sets a property to one of its choices, or to "auto".
IK_API enum IkStatus ik_properties_set_word(struct IkProperties *properties, const char *key, const char *word);

// A property's value.
IK_API
enum IkStatus ik_properties_get(const struct IkProperties *properties,
                                const char *key,
                                struct IkPropertyValue *out);

// How many rows the property table has.
IK_API uint32_t ik_property_count(void);

// The rows of the property table, from 0 on.
IK_API enum IkStatus ik_property_info(uint32_t index, struct IkPropertyInfo *out);

// The same with any fields after `default_value`. Pass `sizeof *out`.
IK_API enum IkStatus ik_property_info_sized(uint32_t index, struct IkPropertyInfo *out, size_t size);

// A property's choices, from 0 on. The word is never freed.
IK_API enum IkStatus ik_property_choice(const char *key, uint32_t index, const char **out);

// Measures two characters against each other.
IK_API
enum IkStatus ik_retarget_new(const struct IkCharacter *source,
                              const struct IkCharacter *target,
                              struct IkRetarget **out);

// Null is allowed.
IK_API void ik_retarget_free(struct IkRetarget *retarget);

// Gives `target` the pose of `source`, with its own bone lengths and the hips' travel scaled.
IK_API
enum IkStatus ik_retarget_apply(const struct IkRetarget *retarget,
                                const struct IkState *source,
                                struct IkState *target);

// A point of the source's world in the target's, each as x, y and z.
IK_API enum IkStatus ik_retarget_point(const struct IkRetarget *retarget, const float *source, float *out);

// Binds a character to the engine's `count` joints, in any order and any hierarchy. They are found by name. The
// engine may lack any that fill no node, and may have more, which ride on their parents.
IK_API
enum IkStatus ik_skeleton_new(const struct IkCharacter *character,
                              const struct IkSkeletonJoint *joints,
                              size_t count,
                              struct IkSkeleton **out);

// Binds a character to the joints of its own file, in the order of ik_character_file_joint.
IK_API enum IkStatus ik_skeleton_from_character(const struct IkCharacter *character, struct IkSkeleton **out);

// Makes a skeleton for another instance of the same character, without binding again.
IK_API enum IkStatus ik_skeleton_clone(const struct IkSkeleton *skeleton, struct IkSkeleton **out);

// Null is allowed.
IK_API void ik_skeleton_free(struct IkSkeleton *skeleton);

// The joint that fills a node; IK_NO_JOINT if the node is virtual or empty.
IK_API enum IkStatus ik_skeleton_joint(const struct IkSkeleton *skeleton, struct IkNode node, int32_t *out);

// Takes the stance from every joint's transform in its parent's space, and puts it in `state`.
IK_API
enum IkStatus ik_skeleton_read_locals(struct IkSkeleton *skeleton,
                                      const struct IkTransform *locals,
                                      size_t count,
                                      struct IkState *state);

// Moves the joints from the stance last read to `state`. Pass the array that it was read from: joints that only ride
// on their parents are then left untouched. Under a stretched bone a joint gets the nearest transform with no shear.
IK_API
enum IkStatus ik_skeleton_write_locals(struct IkSkeleton *skeleton,
                                       const struct IkState *state,
                                       struct IkTransform *locals,
                                       size_t count);

// Takes the stance from every joint's matrix in world space, and puts it in `state`.
IK_API
enum IkStatus ik_skeleton_read_world(struct IkSkeleton *skeleton,
                                     const struct IkMatrix *matrices,
                                     size_t count,
                                     struct IkState *state);

// Gives every joint's matrix in world space, moved from the stance last read to `state`, shear and all.
IK_API
enum IkStatus ik_skeleton_write_world(struct IkSkeleton *skeleton,
                                      const struct IkState *state,
                                      struct IkMatrix *out,
                                      size_t count);

// Poses `state` toward `effectors`. The same input gives the same bits. `report` alone may be null.
IK_API
enum IkStatus ik_solve(const struct IkCharacter *character,
                       struct IkState *state,
                       const struct IkEffectors *effectors,
                       const struct IkProperties *properties,
                       struct IkReport *report);

// Runs `count` solves on the calling thread; give each of the engine's workers a part of the array. A null pointer or
// another character's state in any job stops them all. A state that is not finite fails alone, and the rest are solved.
IK_API enum IkStatus ik_solve_batch(const struct IkSolveJob *jobs, size_t count);

// Makes a report for ik_solve to fill.
IK_API enum IkStatus ik_report_new(struct IkReport **out);

// Null is allowed.
IK_API void ik_report_free(struct IkReport *report);

// How one effector fared. It fills the fields up to `rotation_miss`.
IK_API
enum IkStatus ik_report_get(const struct IkReport *report,
                            struct IkEffector effector,
                            struct IkEffectorReport *out);

// The same with any later fields. Pass `sizeof *out`.
IK_API
enum IkStatus ik_report_get_sized(const struct IkReport *report,
                                  struct IkEffector effector,
                                  struct IkEffectorReport *out,
                                  size_t size);

// Makes a state of `character`, in its T-stance.
IK_API enum IkStatus ik_state_new(const struct IkCharacter *character, struct IkState **out);

// Null is allowed.
IK_API void ik_state_free(struct IkState *state);

// Makes `state` the same as `source`, and so a state of `source`'s character.
IK_API enum IkStatus ik_state_copy(struct IkState *state, const struct IkState *source);

// Places a node in world space. Its children stay where they are.
IK_API enum IkStatus ik_state_set_world(struct IkState *state, struct IkNode node, const struct IkTransform *transform);

// Places a node in the space of the nearest node above it that the character has. Its descendants move with it.
IK_API enum IkStatus ik_state_set_local(struct IkState *state, struct IkNode node, const struct IkTransform *transform);

// A node in world space.
IK_API enum IkStatus ik_state_get_world(const struct IkState *state, struct IkNode node, struct IkTransform *out);

// A node in the space of the nearest node above it that the character has.
IK_API enum IkStatus ik_state_get_local(const struct IkState *state, struct IkNode node, struct IkTransform *out);

// Places every node at once, in the order of ik_character_joint.
IK_API
enum IkStatus ik_state_set_pose(struct IkState *state,
                                const struct IkCharacter *character,
                                IkSpace space,
                                const struct IkTransform *transforms,
                                size_t count);

// Every node at once, in the order of ik_character_joint.
IK_API
enum IkStatus ik_state_get_pose(const struct IkState *state,
                                const struct IkCharacter *character,
                                IkSpace space,
                                struct IkTransform *out,
                                size_t count);

// Why this thread's last failed call failed, in UTF-8; empty if none has. Valid until its next one fails.
IK_API const char *ik_last_error(void);

// Chooses the parts of a solve that run.
IK_API enum IkStatus ik_effectors_set_steps(struct IkEffectors *effectors, IkSteps steps);

// The parts of a solve that run.
IK_API enum IkStatus ik_effectors_get_steps(const struct IkEffectors *effectors, IkSteps *out);

// Makes an effector's transform that of a pivot, about which it then turns. The effector moves there; the pose stays.
IK_API
enum IkStatus ik_effectors_set_pivot(struct IkEffectors *effectors,
                                     const struct IkCharacter *character,
                                     struct IkEffector effector,
                                     IkPivot pivot);

// The same for a pivot at `offset`: x, y and z from the driven point, with the character in its T-stance.
IK_API
enum IkStatus ik_effectors_set_pivot_offset(struct IkEffectors *effectors,
                                            const struct IkCharacter *character,
                                            struct IkEffector effector,
                                            const float *offset);

// Makes an effector ride on where another is placed. The offset's translation and rotation are in the leader's
// normalized axes; its scale is not used.
IK_API
enum IkStatus ik_effectors_follow_effector(struct IkEffectors *effectors,
                                           struct IkEffector effector,
                                           struct IkEffector leader,
                                           const struct IkTransform *offset);

// Makes an effector ride on where a node is after the solve. This costs six solves.
IK_API
enum IkStatus ik_effectors_follow_node(struct IkEffectors *effectors,
                                       struct IkEffector effector,
                                       const struct IkCharacter *character,
                                       struct IkNode node,
                                       const struct IkTransform *offset);

// The same for any joint of a skeleton. Call it after each reading of the stance.
IK_API
enum IkStatus ik_effectors_follow_joint(struct IkEffectors *effectors,
                                        struct IkEffector effector,
                                        const struct IkSkeleton *skeleton,
                                        int32_t joint,
                                        const struct IkTransform *offset);

// Gives an effector its own transform again.
IK_API enum IkStatus ik_effectors_stop_following(struct IkEffectors *effectors, struct IkEffector effector);

// Turns the Head effector toward `target`: x, y and z in world space. Give the head Reach Rotation. This costs six
// solves.
IK_API enum IkStatus ik_effectors_set_look_at(struct IkEffectors *effectors, const float *target);

// Gives the Head effector its own rotation again.
IK_API enum IkStatus ik_effectors_reset_look_at(struct IkEffectors *effectors);

// Where an effector's pivot is asked to be while the character is in `state`, with its leader and the look-at applied.
IK_API
enum IkStatus ik_effectors_get_target(const struct IkEffectors *effectors,
                                      const struct IkCharacter *character,
                                      const struct IkState *state,
                                      struct IkEffector effector,
                                      struct IkTransform *out);

// A part's volume in the T-stance: the definition's, or an estimate from the bones.
IK_API enum IkStatus ik_character_volume(const struct IkCharacter *character, IkBodyPart part, struct IkCapsule *out);

// Makes a character like `character`, with another volume on one part. It needs states and skeletons of its own.
IK_API
enum IkStatus ik_character_with_volume(const struct IkCharacter *character,
                                       IkBodyPart part,
                                       const struct IkCapsule *volume,
                                       struct IkCharacter **out);

// A part's volume in `state`. `left` gets x, y and z of the unit direction of its width, and may be null.
IK_API
enum IkStatus ik_state_volume(const struct IkState *state,
                              const struct IkCharacter *character,
                              IkBodyPart part,
                              float *left,
                              struct IkCapsule *out);

// With "volume.enabled", also moves limbs out of the overlap that the stance has, which is otherwise left alone. Turn
// it on for a stance from ik_retarget_apply.
IK_API enum IkStatus ik_effectors_set_clears_stance(struct IkEffectors *effectors, bool clears_stance);

// See ik_effectors_set_clears_stance.
IK_API enum IkStatus ik_effectors_get_clears_stance(const struct IkEffectors *effectors, bool *out);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* IK_CORE_H */
