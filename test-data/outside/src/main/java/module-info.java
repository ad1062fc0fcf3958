module com.example.outside {
    requires io.tapeline.mpc;
}
