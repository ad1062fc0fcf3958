package io.tapeline.ros.graph;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What ROS's own arguments say: the node's name and namespace, remappings, and parameters. */
public final class Arguments {
    private static final Set<String> IGNORED_WITH_VALUE =
            Set.of("--log-level", "--log-config-file", "--log-file-name", "-e", "--enclave");
    private static final Pattern RULE = Pattern.compile("(?s)(?:(\\w+):(?![=/]))?(?:rostopic://)?([\\w~/.]+):=(.*)");
    private static final Pattern FULL_NAME = Pattern.compile("(/[A-Za-z_]\\w*+)++");

    /** The kind is the option that gave it, or empty for a bare rule. A rule may be meant for one node alone. */
    private record Item(String kind, @Nullable String node, String name, String value) {}

    /** The arguments that are not ROS's. */
    public final List<String> others = new ArrayList<>();

    private final List<Item> items = new ArrayList<>();
    private final Set<String> resolved = ConcurrentHashMap.newKeySet();
    private final String name;
    private final String namespace;

    /** The name and the namespace are those that hold unless the arguments give others. */
    public Arguments(List<String> arguments, String defaultName, String defaultNamespace) {
        boolean inside = false;
        for (Iterator<String> words = arguments.iterator(); words.hasNext(); ) {
            String word = words.next();
            if (word.equals("--ros-args") || (inside && word.equals("--"))) {
                inside = !word.equals("--");
            } else if (RULE.matcher(word).matches()) {
                addRule("", word);
            } else if (inside) {
                addOption(word, words);
            } else {
                others.add(word);
            }
        }
        name = special("__node", defaultName)
                .or(() -> special("__name", defaultName))
                .orElse(defaultName);
        namespace = ("/" + special("__ns", name).orElse(defaultNamespace))
                .replaceAll("/+", "/")
                .replaceFirst("/$", "");
        if (name.contains("/") || !FULL_NAME.matcher(fullName()).matches()) {
            throw new IllegalArgumentException("\"" + name + "\" in the namespace \"" + namespace
                    + "\" is no name for a node; use letters, digits and underscores");
        }
        remappings().forEach(this::check);
    }

    public String name() {
        return name;
    }

    public String namespace() {
        return namespace.isEmpty() ? "/" : namespace;
    }

    public String fullName() {
        return namespace + "/" + name;
    }

    /** The value of a rule such as {@code __master:=URI}. */
    public Optional<String> special(String key) {
        return special(key, name);
    }

    /** A topic's full name, after the first remapping that applies to it. */
    public String resolve(String topic) {
        String full = expand(topic);
        resolved.add(full);
        return remappings()
                .filter(item -> expand(item.name).equals(full))
                .findFirst()
                .map(item -> expand(item.value))
                .orElse(full);
    }

    /** The sources of the remappings that no topic has matched so far. */
    public List<String> unusedRemappings() {
        return remappings()
                .map(item -> expand(item.name))
                .filter(source -> !resolved.contains(source))
                .toList();
    }

    /** From {@code -p}, {@code --params-file} and {@code _name:=value}. Later ones override earlier ones. */
    public Map<String, Object> parameters() {
        Map<String, Object> parameters = new LinkedHashMap<>();
        for (Item item : items) {
            if (item.kind.equals("--params-file")) {
                parameters.putAll(ParameterFile.read(Path.of(item.value), fullName()));
            } else if (item.kind.equals("-p") && isFor(item, name)) {
                parameters.put(item.name, ParameterFile.value(item.name, item.value));
            } else if (item.kind.isEmpty() && item.name.matches("_[^_].*")) {
                parameters.put(item.name.substring(1), ParameterFile.value(item.name, item.value));
            }
        }
        return parameters;
    }

    /** A number or a flag was meant for a parameter. Taken for a topic, {@code publish:=false} would do nothing. */
    private void check(Item remapping) {
        if (remapping.value.matches("(?i)true|false|[-+]?\\.?\\d.*")) {
            String rule = remapping.name + ":=" + remapping.value;
            throw new IllegalArgumentException(rule + " would remap a topic; to set a parameter, write _" + rule
                    + " for ROS 1, or --ros-args -p " + rule + " for ROS 2");
        }
        expand(remapping.value);
    }

    private Stream<Item> remappings() {
        return items.stream()
                .filter(item -> (item.kind.isEmpty() || item.kind.equals("-r"))
                        && !item.name.startsWith("_")
                        && isFor(item, name));
    }

    private Optional<String> special(String key, String node) {
        return items.stream()
                .filter(item -> item.name.equals(key) && isFor(item, node))
                .map(Item::value)
                .findFirst();
    }

    private static boolean isFor(Item item, String node) {
        return item.node == null || item.node.equals(node);
    }

    private String expand(String topic) {
        String full = topic.startsWith("/")
                ? topic
                : topic.startsWith("~") ? fullName() + "/" + topic.replaceFirst("~/?", "") : namespace + "/" + topic;
        if (!FULL_NAME.matcher(full).matches()) {
            throw new IllegalArgumentException(
                    "\"" + topic + "\" is no name for a topic; use letters, digits, underscores and slashes");
        }
        return full;
    }

    private void addOption(String option, Iterator<String> words) {
        if (option.matches("--(en|dis)able-[a-z-]+-logs")) {
            return;
        }
        String kind = option.equals("--remap") ? "-r" : option.equals("--param") ? "-p" : option;
        if (!Set.of("-r", "-p", "--params-file").contains(kind) && !IGNORED_WITH_VALUE.contains(kind)) {
            throw new IllegalArgumentException(
                    option + " is not one of ROS's arguments; put it before --ros-args, or after --");
        }
        if (!words.hasNext()) {
            throw new IllegalArgumentException(option + " needs a value");
        }
        String value = words.next();
        if (kind.equals("-r") || kind.equals("-p")) {
            addRule(kind, value);
        } else {
            items.add(new Item(kind, null, "", value));
        }
    }

    private void addRule(String kind, String rule) {
        Matcher parts = RULE.matcher(rule);
        if (!parts.matches()) {
            throw new IllegalArgumentException(kind + " is followed by \"" + rule + "\", but needs name:=value");
        }
        items.add(new Item(kind, parts.group(1), parts.group(2), parts.group(3)));
    }
}
