/*
 * A simulated racing car on Cyclone DDS, which speaks to the node as ROS 2 nodes would.
 *
 * It latches a lap of 10,000 poses, and publishes its state about 100 times a second. Ten times a second it prints a
 * line of key=value pairs. Each line on its input names something to do; see obey(). With the argument "sim" it
 * publishes /clock, at half of real time, and sends no steering angle.
 */
#include <dds/dds.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "messages.h"

enum { POSES = 10000, RECENT = 256, MAX_DELAYS = 100000 };
enum quality { BEST_EFFORT, RELIABLE, LATCHED };

static const double ARM = 0.79, HALF_LENGTH = 28, HALF_WIDTH = 16;

/* The period differs a little from the node's, so that the two meet at every phase. */
static const dds_duration_t PERIOD = DDS_USECS(10300);

static dds_entity_t participant, paths, lies, states, steering, stops, clocks, commands, plans, graph;
static double x = HALF_LENGTH, y, heading = M_PI / 2, speed, travelled, error, now = 1000;
static ackermann_msgs_msg_dds__AckermannDriveStamped_ command;
static int simulated, silent, command_count, plan_size;
static double stamp_offset;
static char frame[64] = "map", node[300] = "none";

/* When recent states were sent, by their x, and the delays from a state to the first command that answers it. */
static struct { double x; dds_time_t sent; } recent[RECENT];
static dds_time_t commanded_at;
static double delays[MAX_DELAYS];
static int delay_count;

static dds_entity_t endpoint(const char *name, const dds_topic_descriptor_t *type, enum quality quality, int writes) {
    dds_qos_t *qos = dds_create_qos();
    dds_qset_reliability(qos, quality == BEST_EFFORT ? DDS_RELIABILITY_BEST_EFFORT : DDS_RELIABILITY_RELIABLE,
                         DDS_SECS(1));
    dds_qset_durability(qos, quality == LATCHED ? DDS_DURABILITY_TRANSIENT_LOCAL : DDS_DURABILITY_VOLATILE);
    dds_entity_t topic = dds_create_topic(participant, type, name, NULL, NULL);
    dds_entity_t made = (writes ? dds_create_writer : dds_create_reader)(participant, topic, qos, NULL);
    if (made < 0) {
        fprintf(stderr, "%s: %s\n", name, dds_strretcode(-made));
        exit(1);
    }
    dds_delete_qos(qos);
    return made;
}

static void publish_lap(int count) {
    nav_msgs_msg_dds__Path_ path = {.header.frame_id = "map"};
    path.poses._length = path.poses._maximum = count;
    path.poses._buffer = calloc(count, sizeof(PoseStamped));
    for (int i = 0; i < count; i++) {
        double angle = 2 * M_PI * i / count;
        path.poses._buffer[i] =
            (PoseStamped){{0, 0, "map"}, {.x = HALF_LENGTH * cos(angle), .y = HALF_WIDTH * sin(angle), .qw = 1}};
    }
    dds_write(paths, &path);
    free(path.poses._buffer);
}

static nav_msgs_msg_dds__Odometry_ odometry(void) {
    double time = (simulated ? now : dds_time() * 1e-9) + stamp_offset;
    return (nav_msgs_msg_dds__Odometry_){
        .header = {(int)time, (unsigned)(fmod(time, 1) * 1e9), frame},
        .child_frame_id = "base_link",
        .pose = {.x = x, .y = y, .qz = sin(heading / 2), .qw = cos(heading / 2)},
        .twist = {speed}};
}

static void publish_long_state(size_t bytes) {
    nav_msgs_msg_dds__Odometry_ state = odometry();
    state.child_frame_id = memset(calloc(bytes + 1, 1), 'x', bytes);
    dds_write(states, &state);
    free(state.child_frame_id);
}

static void obey(const char *order) {
    nav_msgs_msg_dds__Odometry_ state = odometry();
    if (!strcmp(order, "stop") || !strcmp(order, "go")) {
        dds_write(stops, &(std_msgs_msg_dds__Bool_){!strcmp(order, "stop")});
    } else if (!strcmp(order, "spoil")) {
        state.pose.x = NAN;
        dds_write(states, &state);
        dds_sleepfor(DDS_MSECS(20));
        state.pose = (Pose){0};
        dds_write(states, &state);
        dds_write(lies, &(Lie){{0, 0, "map"}, 2000000000});
    } else if (!strcmp(order, "oversize")) {
        publish_long_state(100000);
        publish_long_state(3000000);
        publish_lap(120000);
    } else if (!strcmp(order, "enormous")) {
        publish_lap(200000);
    } else if (!strcmp(order, "lap")) {
        publish_lap(POSES);
    } else if (!strcmp(order, "withdraw")) {
        publish_lap(0);
    } else if (!strcmp(order, "measure")) {
        delay_count = 0;
    } else if (sscanf(order, "silent %d", &silent) + sscanf(order, "stamp %lf", &stamp_offset)
                   + sscanf(order, "frame %63s", frame) != 1) {
        fprintf(stderr, "cannot %s\n", order);
        exit(1);
    }
}

static void take_messages(void) {
    dds_sample_info_t info;
    void *sample = NULL;
    while (sample = NULL, dds_take(commands, &sample, &info, 1, 1) > 0) {
        if (info.valid_data) {
            command = *(ackermann_msgs_msg_dds__AckermannDriveStamped_ *)sample;
            commanded_at = dds_time();
            command_count++;
        }
        dds_return_loan(commands, &sample, 1);
    }
    while (sample = NULL, dds_take(plans, &sample, &info, 1, 1) > 0) {
        geometry_msgs_msg_dds__PoseArray_ *plan = sample;
        plan_size = info.valid_data ? (int)plan->poses._length : 0;
        /* A plan follows its command, and starts at the state that the command answers. */
        for (int i = 0; i < RECENT && plan_size > 0 && speed > 1 && delay_count < MAX_DELAYS; i++) {
            if (recent[i].sent && recent[i].x == plan->poses._buffer[0].x) {
                delays[delay_count++] = (commanded_at - recent[i].sent) * 1e-6;
                recent[i].sent = 0;
            }
        }
        dds_return_loan(plans, &sample, 1);
    }
    while (sample = NULL, dds_take(graph, &sample, &info, 1, 1) > 0) {
        if (info.valid_data) {
            NodeInfo *first = ((rmw_dds_common_msg_dds__ParticipantEntitiesInfo_ *)sample)->nodes._buffer;
            snprintf(node, sizeof node, "%s,%s,%u", first->space, first->name, first->writers._length);
        }
        dds_return_loan(graph, &sample, 1);
    }
}

/* The slip-angle bicycle. A negative acceleration brakes, and does not reverse. */
static void advance(double seconds) {
    double slip = atan(tan(command.steer) / 2);
    for (int i = 0; i < 10; i++) {
        double distance = speed * seconds / 10;
        x += distance * cos(heading + slip);
        y += distance * sin(heading + slip);
        heading += distance * sin(slip) / ARM;
        travelled += distance;
        speed = fmax(0, speed + command.accel * seconds / 10);
    }
    /* To first order, the distance from an ellipse is the value of its equation over the length of its gradient. */
    double a = x / HALF_LENGTH, b = y / HALF_WIDTH;
    error = fmax(error, fabs(a * a + b * b - 1) / (2 * hypot(a / HALF_LENGTH, b / HALF_WIDTH)));
    now += seconds;
}

static void publish_state(int step) {
    if (simulated) {
        dds_write(clocks, &(rosgraph_msgs_msg_dds__Clock_){(int)now, (unsigned)(fmod(now, 1) * 1e9)});
    } else {
        dds_write(steering, &(eufs_msgs_msg_dds__WheelSpeedsStamped_){{0, 0, ""}, command.steer, {0}});
    }
    nav_msgs_msg_dds__Odometry_ state = odometry();
    recent[step % RECENT].x = x;
    recent[step % RECENT].sent = dds_time();
    if (!silent) {
        dds_write(states, &state);
    }
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void report(void) {
    qsort(delays, delay_count, sizeof *delays, ascending);
    printf("time=%f travelled=%f error=%f speed=%f accel=%f commands=%d stamp=%d poses=%d node=%s "
           "delays=%d median=%f p99=%f\n",
           now, travelled, error, speed, command.accel, command_count, command.header.sec, plan_size, node,
           delay_count, delays[delay_count / 2], delays[delay_count * 99 / 100]);
    fflush(stdout);
}

static void connect_all(void) {
    participant = dds_create_participant(DDS_DOMAIN_DEFAULT, NULL, NULL);
    dds_topic_descriptor_t lie = Lie_desc;
    memcpy((void *)&lie.m_typename, &nav_msgs_msg_dds__Path__desc.m_typename, sizeof lie.m_typename);
    lies = endpoint("rt/path/local", &lie, RELIABLE, 1);
    paths = endpoint("rt/path/global", &nav_msgs_msg_dds__Path__desc, LATCHED, 1);
    states = endpoint(simulated ? "rt/car/odom" : "rt/slam/state", &nav_msgs_msg_dds__Odometry__desc,
                      simulated ? BEST_EFFORT : RELIABLE, 1);
    steering = endpoint("rt/ground_truth/wheel_speeds", &eufs_msgs_msg_dds__WheelSpeedsStamped__desc, BEST_EFFORT, 1);
    stops = endpoint("rt/end_race", &std_msgs_msg_dds__Bool__desc, simulated ? BEST_EFFORT : RELIABLE, 1);
    clocks = endpoint("rt/clock", &rosgraph_msgs_msg_dds__Clock__desc, BEST_EFFORT, 1);
    commands = endpoint("rt/cmd", &ackermann_msgs_msg_dds__AckermannDriveStamped__desc, RELIABLE, 0);
    plans = endpoint("rt/mpc/viz", &geometry_msgs_msg_dds__PoseArray__desc, BEST_EFFORT, 0);
    graph = endpoint("ros_discovery_info", &rmw_dds_common_msg_dds__ParticipantEntitiesInfo__desc, LATCHED, 0);
}

int main(int count, char **arguments) {
    simulated = count > 1 && !strcmp(arguments[1], "sim");
    setvbuf(stdin, NULL, _IONBF, 0);
    connect_all();
    publish_lap(POSES);
    dds_entity_t waiting = dds_create_waitset(participant);
    dds_waitset_attach(waiting, dds_create_readcondition(commands, DDS_ANY_STATE), 0);
    dds_waitset_attach(waiting, dds_create_readcondition(plans, DDS_ANY_STATE), 0);
    for (int step = 0;; step++) {
        publish_state(step);
        for (dds_time_t due = dds_time() + PERIOD; dds_time() < due;) {
            dds_waitset_wait_until(waiting, NULL, 0, due);
            take_messages();
        }
        advance(PERIOD * 1e-9 / (simulated ? 2 : 1));
        if (step % 10 == 0) {
            report();
        }
        char order[100];
        if (poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, 0) > 0) {
            if (!fgets(order, sizeof order, stdin)) {
                return dds_delete(participant) < 0;
            }
            order[strcspn(order, "\n")] = 0;
            obey(order);
        }
    }
}
