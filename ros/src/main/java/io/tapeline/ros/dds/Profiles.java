package io.tapeline.ros.dds;

import java.util.Locale;
import us.ihmc.pubsub.attributes.ParticipantProfile;
import us.ihmc.pubsub.attributes.PublisherAttributes;
import us.ihmc.pubsub.attributes.SubscriberAttributes;

/** Fast DDS's settings. They are written as its XML, since the wrapper has no methods for several of them. */
final class Profiles {
    /** How messages are delivered. A reader matches the writers that offer at least as much. */
    enum Quality {
        BEST_EFFORT("BEST_EFFORT", "VOLATILE"),
        RELIABLE("RELIABLE", "VOLATILE"),
        LATCHED("RELIABLE", "TRANSIENT_LOCAL");

        private final String xml;

        Quality(String reliability, String durability) {
            xml = "<qos><reliability><kind>" + reliability + "</kind></reliability><durability><kind>" + durability
                    + "</kind></durability></qos>";
        }
    }

    private static final String LOOPBACK = "<locator><udpv4><address>127.0.0.1</address></udpv4></locator>";

    private Profiles() {}

    /** Only UDP is used, since shared memory does not work between different releases of Fast DDS. */
    static ParticipantProfile participant(int domain, boolean loopbackOnly) {
        String only = loopbackOnly
                ? "<interfaceWhiteList><address>127.0.0.1</address>"
                        + "</interfaceWhiteList><maxInitialPeersRange>32</maxInitialPeersRange>"
                : "";
        String peers = loopbackOnly
                ? "<metatrafficUnicastLocatorList>" + LOOPBACK + "</metatrafficUnicastLocatorList><initialPeersList>"
                        + LOOPBACK + "</initialPeersList>"
                : "";
        return new ParticipantProfile() {
            @Override
            public String marshall(String id) {
                return profiles(String.format(Locale.ROOT, """
                        <transport_descriptors><transport_descriptor>
                          <transport_id>%1$s</transport_id><type>UDPv4</type>%2$s
                        </transport_descriptor></transport_descriptors>
                        <participant profile_name="%1$s"><domainId>%3$s</domainId><rtps>
                          <name>/</name>
                          <builtin>
                            <discovery_config>
                              <leaseDuration><sec>10</sec></leaseDuration>
                              <leaseAnnouncement><sec>1</sec></leaseAnnouncement>
                            </discovery_config>
                            %4$s
                          </builtin>
                          <userTransports><transport_id>%1$s</transport_id></userTransports>
                          <useBuiltinTransports>false</useBuiltinTransports>
                        </rtps></participant>
                        """, id, only, domain, peers));
            }
        };
    }

    /** With any other memory policy, a message beyond the type's size would crash the JVM. */
    static SubscriberAttributes reader(String topic, ByteSamples type, Quality quality, int depth) {
        return new SubscriberAttributes() {
            @Override
            public String marshall(String id) {
                return endpoint(
                        "subscriber",
                        id,
                        topic,
                        type,
                        depth,
                        quality.xml + "<historyMemoryPolicy>PREALLOCATED</historyMemoryPolicy>");
            }
        }.topicName(topic).topicDataType(type);
    }

    /** Frequent heartbeats have a lost message sent again while it still matters. */
    static PublisherAttributes writer(String topic, ByteSamples type, Quality quality) {
        return new PublisherAttributes() {
            @Override
            public String marshall(String id) {
                return endpoint(
                        "publisher",
                        id,
                        topic,
                        type,
                        quality == Quality.LATCHED ? 1 : 10,
                        quality.xml
                                + "<times><heartbeatPeriod><sec>0</sec>"
                                + "<nanosec>50000000</nanosec></heartbeatPeriod></times>"
                                + "<historyMemoryPolicy>DYNAMIC_REUSABLE</historyMemoryPolicy>");
            }
        }.topicName(topic).topicDataType(type);
    }

    private static String endpoint(String kind, String id, String topic, ByteSamples type, int depth, String more) {
        return profiles(String.format(Locale.ROOT, """
                <%1$s profile_name="%2$s">
                  <topic>
                    <name>%3$s</name><dataType>%4$s</dataType>
                    <historyQos><kind>KEEP_LAST</kind><depth>%5$s</depth></historyQos>
                    <resourceLimitsQos><allocated_samples>1</allocated_samples></resourceLimitsQos>
                  </topic>
                  %6$s
                </%1$s>
                """, kind, id, topic, type.getName(), depth, more));
    }

    private static String profiles(String body) {
        return "<dds><profiles>" + body + "</profiles></dds>";
    }
}
