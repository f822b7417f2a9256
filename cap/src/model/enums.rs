use alertwire_xml::enumeration;

enumeration! {
    /// Whether the message is real.
    Status {
        /// Real, and to be acted on.
        Actual,
        /// For those taking part in an exercise.
        Exercise,
        /// For the alerting network itself.
        System,
        /// A technical test.
        Test,
        /// Not yet to be acted on. Since CAP 1.1.
        Draft,
    }
}

enumeration! {
    /// What the message does.
    MsgType {
        /// Starts a thread.
        Alert,
        /// Takes the place of the messages that it references.
        Update,
        /// Ends them.
        Cancel,
        /// Confirms that they arrived.
        Ack,
        /// Rejects them.
        Error,
    }
}

enumeration! {
    /// Who may see the message.
    Scope {
        /// Anyone.
        Public,
        /// Those whom `restriction` describes.
        Restricted,
        /// Those in `addresses`.
        Private,
    }
}

enumeration! {
    /// The field that the event belongs to.
    Category {
        /// Earthquakes, landslides and the like.
        Geo,
        /// Weather and floods.
        Met,
        /// Public safety in general.
        Safety,
        /// Police, military and other security.
        Security,
        /// Search, rescue and recovery.
        Rescue,
        /// Fire.
        Fire,
        /// Medicine and public health.
        Health,
        /// Pollution and the environment.
        Env,
        /// Transport.
        Transport,
        /// Utilities and communications.
        Infra,
        /// A chemical, biological, radiological, nuclear or explosive threat. Since CAP 1.1.
        CBRNE,
        /// Anything else.
        Other,
    }
}

enumeration! {
    /// What the audience should do. Since CAP 1.1.
    ResponseType {
        /// Take cover.
        Shelter,
        /// Leave.
        Evacuate,
        /// Get ready.
        Prepare,
        /// Carry out a plan made earlier.
        Execute,
        /// Stay away. Since CAP 1.2.
        Avoid,
        /// Follow the news.
        Monitor,
        /// Weigh the information. Not meant for the public.
        Assess,
        /// The danger is over. Since CAP 1.2.
        AllClear,
        /// Nothing.
        None,
    }
}

enumeration! {
    /// How soon to act.
    Urgency {
        /// Now.
        Immediate,
        /// Within the hour.
        Expected,
        /// Later.
        Future,
        /// No longer.
        Past,
        /// The sender does not know.
        Unknown,
    }
}

enumeration! {
    /// How great the threat to life or property is.
    Severity {
        /// Extraordinary.
        Extreme,
        /// Significant.
        Severe,
        /// Possible.
        Moderate,
        /// Little or none.
        Minor,
        /// The sender does not know.
        Unknown,
    }
}

enumeration! {
    /// How sure the sender is.
    Certainty {
        /// It has happened or is happening. Since CAP 1.1.
        Observed,
        /// More likely than not. CAP 1.0's `Very Likely` is read as this.
        Likely,
        /// Less likely than not.
        Possible,
        /// Not expected.
        Unlikely,
        /// The sender does not know.
        Unknown,
    }
}
