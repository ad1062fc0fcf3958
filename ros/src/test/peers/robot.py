"""A simulated underwater robot in rospy. It latches a path, and prints key=value pairs with each state.

Its model is far simpler than the controller's: it moves along its heading, and its fins set its rates of turn.
Each line on its input names something to do; see obey(). With the argument "md5" it prints ROS's own checksums.
"""
import math
import select
import sys
import time

import rospy
from geometry_msgs.msg import PoseArray, PoseStamped, Twist
from nav_msgs.msg import Odometry, Path
from rosgraph_msgs.msg import Clock
from std_msgs.msg import Bool, Float32MultiArray, Float64

# It differs a little from the node's period, so that the two meet at every phase.
PERIOD = 0.0207
DEPTH = 2
POSES = 10000
LENGTH = 300


def line_at(x):
    return 1 - math.cos(x / 5)


def path():
    message = Path()
    message.header.frame_id = "world"
    for i in range(POSES):
        pose = PoseStamped()
        x = LENGTH * i / POSES
        yaw = math.atan(math.sin(x / 5) / 5)
        pose.pose.position.x, pose.pose.position.y, pose.pose.position.z = x, line_at(x), -DEPTH
        pose.pose.orientation.z, pose.pose.orientation.w = math.sin(yaw / 2), math.cos(yaw / 2)
        message.poses.append(pose)
    return message


class Robot:
    def __init__(self):
        self.state = [0, 0, -DEPTH] + [0] * 10
        self.inputs = [0] * 4
        self.error = self.commands = self.commanded_at = 0
        self.frame = "none"
        self.sent = {}
        self.delays = []
        self.paths = rospy.Publisher("path", Path, latch=True, queue_size=1)
        self.states = rospy.Publisher("nav/state", Float32MultiArray, queue_size=10, tcp_nodelay=True)
        self.stops = rospy.Publisher("emergency_stop", Bool, latch=True, queue_size=10)
        rospy.Subscriber("command", Float32MultiArray, self.on_command)
        rospy.Subscriber("expected_traj", PoseArray, self.on_plan)
        self.paths.publish(path())

    def on_command(self, message):
        self.commanded_at = time.monotonic()
        self.inputs = message.data
        self.commands += 1

    def on_plan(self, message):
        """A plan follows its command, and starts at the state that the command answers."""
        self.frame = message.header.frame_id or "none"
        sent = self.sent.pop(round(message.poses[0].position.x, 3), None) if message.poses else None
        if sent and self.commanded_at > sent:
            self.delays.append(1000 * (self.commanded_at - sent))

    def advance(self):
        x, y, z, _, pitch, yaw, u, _, _, _, q, r, _ = self.state
        propeller, rudder, elevator, _ = self.inputs
        u += PERIOD * (0.1 * propeller**2 - 6 * u - 10 * u * abs(u)) / 32
        q += PERIOD * (25 * u * u * elevator - 30 * q - 3 * math.sin(pitch)) / 8
        r += PERIOD * (25 * u * u * rudder - 30 * r) / 8
        x += PERIOD * u * math.cos(pitch) * math.cos(yaw)
        y += PERIOD * u * math.cos(pitch) * math.sin(yaw)
        z -= PERIOD * u * math.sin(pitch)
        self.state = [x, y, z, 0, pitch + PERIOD * q, yaw + PERIOD * r, u, 0, 0, 0, q, r, 0]
        self.error = max(self.error, math.hypot(y - line_at(x), z + DEPTH))
        self.sent[round(x, 3)] = time.monotonic()
        self.states.publish(data=self.state)

    def obey(self, order):
        if order in ("stop", "go"):
            self.stops.publish(order == "stop")
        elif order == "spoil":
            self.states.publish(data=[math.nan] * 13)
            self.states.publish(data=[0] * 12)
            self.paths.publish(Path(poses=[PoseStamped()]))
        elif order == "measure":
            self.delays.clear()
        else:
            raise ValueError(order)

    def report(self):
        delays = sorted(self.delays) or [0]
        print(f"x={self.state[0]} speed={self.state[6]} error={self.error} propeller={self.inputs[0]}",
              f"commands={self.commands} frame={self.frame} delays={len(self.delays)}",
              f"median={delays[len(delays) // 2]} p99={delays[len(delays) * 99 // 100]}", flush=True)


def main():
    if sys.argv[1:] == ["md5"]:
        types = Bool, Float64, Float32MultiArray, PoseArray, Twist, Path, Odometry, Clock
        print(*(f"{each._type}={each._md5sum}" for each in types))
        return
    rospy.init_node("robot")
    robot = Robot()
    while not rospy.is_shutdown():
        robot.advance()
        robot.report()
        if select.select([sys.stdin], [], [], PERIOD)[0]:
            order = sys.stdin.buffer.raw.readline().decode().strip()
            if not order:
                return
            robot.obey(order)


main()
