use alertwire_xml::{own, own_all};

use super::{Aea, Aeat, EventCode, Header, LiveMedia, Location, Media, Text};

impl Aeat<'_> {
    /// Detaches the table from the input.
    pub fn into_owned(self) -> Aeat<'static> {
        Aeat {
            aea_table_id: self.aea_table_id.map(own),
            messages: own_all(self.messages, Aea::into_owned),
        }
    }
}

impl Aea<'_> {
    /// Detaches the message from the input.
    pub fn into_owned(self) -> Aea<'static> {
        let Header { effective, expires, event_code, event_descs, locations } = self.header;
        Aea {
            id: own(self.id),
            issuer: own(self.issuer),
            audience: self.audience,
            sub_audience: own_all(self.sub_audience, own),
            aea_type: self.aea_type,
            ref_id: self.ref_id.map(own),
            priority: self.priority,
            category: self.category.map(own),
            wakeup: self.wakeup,
            header: Header {
                effective,
                expires,
                event_code: event_code.map(|it| EventCode::new(own(it.list), own(it.code))),
                event_descs: texts(event_descs),
                locations: own_all(locations, |it| Location::new(it.kind, own(it.value))),
            },
            texts: texts(self.texts),
            live_media: self.live_media.map(|it| LiveMedia {
                bsid: it.bsid,
                service_id: it.service_id,
                service_names: texts(it.service_names),
            }),
            media: own_all(self.media, media),
        }
    }
}

fn texts(texts: Vec<Text<'_>>) -> Vec<Text<'static>> {
    own_all(texts, |it| Text::new(own(it.lang), own(it.text)))
}

fn media(media: Media<'_>) -> Media<'static> {
    Media {
        lang: media.lang.map(own),
        media_desc: media.media_desc.map(own),
        media_type: media.media_type,
        url: own(media.url),
        alternate_url: media.alternate_url.map(own),
        content_type: media.content_type.map(own),
        content_length: media.content_length,
        media_assoc: media.media_assoc.map(own),
    }
}
